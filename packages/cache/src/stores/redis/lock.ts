import { inBackground } from '../../scheduling/time.js'
import { randomId } from '../remote/store-keys.js'
import type { Masters } from './connection/masters.js'
import { type Step, stepOf } from './protocol/commands.js'

/** How long a lock survives a holder that has died. */
const LONGEST_TERM = 2000

/** One process's bid for its turn to load an entry. It saves work and nothing depends on it, so its failures are let pass. */
export class Lock {
  readonly bid: Step
  readonly #holder = randomId()
  readonly #term: number
  #timer: ReturnType<typeof setTimeout> | undefined
  #isReleased = false

  constructor(
    private readonly masters: Masters,
    readonly key: string,
    private readonly maxWait: number,
  ) {
    // At most half of `maxWait`, so that when the holder dies, one waiter can take over before all give up.
    this.#term = Math.ceil(Math.min(LONGEST_TERM, maxWait / 2))
    this.bid = masters.run(stepOf('lock', [key], this.#holder, this.#term))
  }

  get isWon(): boolean {
    return this.bid.reply === 1
  }

  /** Renews the lock while this process lives, but never past `maxWait`. */
  keep(until = performance.now() + this.maxWait): void {
    this.#timer = inBackground(() => {
      const left = Math.floor(until - performance.now())
      if (left <= 0) return
      this.#extend(Math.min(this.#term, left))
      this.keep(until)
    }, this.#term / 3)
  }

  /** @param to For all, it leaves word that the load stored nothing, so that its waiters do not each take a turn. */
  release(to: 'to one' | 'to all' = 'to one'): void {
    if (this.#isReleased || (this.bid.isAnswered && !this.isWon)) return
    this.#isReleased = true
    clearTimeout(this.#timer)
    const { masters } = this
    const word =
      to === 'to all' && masters.run(stepOf('lock', [wordKey(this.key, this.#holder)], 'nothing', LONGEST_TERM))
    if (word && masters.hasSlots) void word.done?.then(() => this.#extend(0))
    else this.#extend(0)
  }

  #extend(ttl: number): void {
    this.masters.run(stepOf('extend', [this.key], this.#holder, ttl))
  }
}

/** Where a holder leaves word. It is taken as a lock is, and only ever expires. */
export function wordKey(lockKey: string, holder: string): string {
  return `${lockKey}|${holder}`
}
