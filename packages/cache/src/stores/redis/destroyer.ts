import { NONE } from '../../engine/basis.js'
import type { WhenToWait } from '../../engine/store.js'
import { chunksOf } from '../../scheduling/background.js'
import { sleep } from '../../scheduling/time.js'
import type { Destroyed } from '../remote/invalidations.js'
import { answered } from '../remote/queue.js'
import type { RedisLink } from './link.js'
import { type Step, stepOf } from './protocol/commands.js'
import { MOST_NAMES_TO_A_STEP } from './protocol/script.js'

/** What the invalidation of a put has besides its names. */
export interface OwnInvalidation {
  /** By store key, the ids of the tokens that it holds. Each that is still in place gives way to a new one. */
  readonly held: Readonly<Record<string, string>>
  readonly life: number
  /** When the put first asked Redis, by `performance.now()`. */
  readonly since: number
}

export interface DestroyedOnRedis extends Destroyed {
  /** The longest lease that any tier has recorded, as of the journal's last news of these tokens. */
  readonly lease: number
  /** By store key. */
  readonly replacements: ReadonlyMap<string, string>
}

/** One attempt to destroy tokens and to tell the journal. */
export class Destroyer {
  readonly #replacements = new Map<string, string>()
  #failure: unknown
  #lease = 0

  constructor(
    private readonly link: RedisLink,
    private readonly whenToWait: WhenToWait,
    private readonly ofPut?: OwnInvalidation,
  ) {}

  /** Never rejects. */
  async destroy(tokenKeys: readonly string[]): Promise<DestroyedOnRedis> {
    const { masters, journalKeys } = this.link
    const life = this.ofPut?.life ?? 0
    let gone: readonly string[] = NONE
    if (!masters.hasSlots)
      gone = await this.#stage(tokenKeys, (keys) =>
        stepOf('invalidate', [...journalKeys, ...keys], this.#heldAmong(keys), life),
      )
    // It starts again if slots have been met meanwhile. With those, a commit needs the journal to hear of a token before
    // it goes, and a local tier needs it to hear afterwards.
    if (masters.hasSlots) {
      const tell = (keys: readonly string[]): Step => stepOf('tell', journalKeys, keys)
      const told = await this.#stage(tokenKeys, tell)
      const ended = await this.#stage(told, (keys) => stepOf('finish', keys, this.#heldAmong(keys), life), 1)
      gone = await this.#stage(ended, tell)
    }
    const failure =
      gone.length < tokenKeys.length ? (this.#failure ?? new Error('the store does not answer')) : undefined
    return { gone, failure, lease: this.#lease, replacements: this.#replacements }
  }

  #heldAmong(tokenKeys: readonly string[]): Record<string, string> {
    const held = this.ofPut?.held
    return held ? Object.fromEntries(tokenKeys.flatMap((key) => (held[key] ? [[key, held[key]]] : []))) : {}
  }

  /** Sends a step for so many tokens at a time, and gives the tokens whose steps were answered. */
  async #stage(
    tokenKeys: readonly string[],
    stepFor: (keys: readonly string[]) => Step,
    size = MOST_NAMES_TO_A_STEP,
  ): Promise<string[]> {
    const groups = chunksOf(tokenKeys, size)
    const steps = groups.map(stepFor)
    steps.forEach((step, place) => {
      const { health, invalidations } = this.link.masters.of(step.key)
      const mayWait = this.whenToWait === 'always' || !health.isHanging(this.ofPut?.since)
      if (mayWait) invalidations.add(step, groups[place]?.length ?? 1)
    })
    await answered(steps)
    return groups.flatMap((keys, place) => (this.#hear(steps[place] as Step, keys) ? keys : NONE))
  }

  #hear({ name, isAnswered, reply, failure }: Step, tokenKeys: readonly string[]): boolean {
    this.#failure ??= failure
    const replies = name === 'finish' ? [0, reply] : Array.isArray(reply) ? reply : [reply]
    if (isAnswered) this.#lease = Math.max(this.#lease, replies[0])
    for (let place = 1; place < replies.length; place++)
      if (typeof replies[place] === 'string') this.#replacements.set(tokenKeys[place - 1] as string, replies[place])
    return isAnswered
  }
}

export const LONGEST_LEASE = 1000
/** For timers that fire early, and clocks that run at different rates. */
const MARGIN_SHARE = 0.01
const LEAST_MARGIN = 0.1
/** How long a writer goes on waiting for a lease whose record is gone. It may have been lost, and not have expired. */
const TIME_TO_REMEMBER = 10_000

/** The writer's side of leases: an invalidation resolves only once no tier can still be serving what it covers. */
export class Leases {
  #seen = 0
  #seenAt = -Infinity

  /** @param own That of this cache's tier, or 0. */
  constructor(private readonly own: number) {}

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
