import type { StoreKeys } from '../remote/store-keys.js'
import { sleep } from '../scheduling/time-limit.js'
import { hashSlotOf } from './hash-slot.js'

export const LONGEST_LEASE = 1000
/** For timers that fire early, and clocks that run at different rates. */
const MARGIN_SHARE = 0.01
const LEAST_MARGIN = 0.1
/** How long a writer goes on waiting for a lease whose record is gone. It may have been lost, and not have expired. */
const TIME_TO_REMEMBER = 10_000

/** The writer's side of leases: an invalidation resolves only once no tier can still be serving what it covers. */
export class Leases {
  /** Where tiers record the longest of them. It is in the journal's hash slot. */
  readonly key: string
  #seen = 0
  #seenAt = -Infinity

  /** @param own That of this cache's tier, or 0. */
  constructor(
    { prefix, journal }: StoreKeys,
    private readonly own: number,
  ) {
    this.key = keyInSlotOf(journal, `${prefix}lease:`)
  }

  /** Call it at Redis's last reply to an invalidation. Gives nothing where nobody uses a lease. */
  outwait(recorded: number): Promise<void> | undefined {
    const now = performance.now()
    if (recorded >= this.#seen || now - this.#seenAt > TIME_TO_REMEMBER) {
      this.#seen = Math.min(recorded, LONGEST_LEASE)
      this.#seenAt = now
    }
    const lease = Math.max(this.own, this.#seen)
    return lease > 0 ? sleepUntil(now + lease * (1 + MARGIN_SHARE) + LEAST_MARGIN) : undefined
  }
}

async function sleepUntil(time: number): Promise<void> {
  while (performance.now() < time) await sleep(Math.ceil(time - performance.now()))
}

/** The journal's key does as a hash tag, unless the prefix has stray braces. */
function keyInSlotOf(journal: string, start: string): string {
  const slot = hashSlotOf(journal)
  let key = `${start}{${journal}}`
  for (let end = 0; hashSlotOf(key) !== slot; end++) key = start + end
  return key
}
