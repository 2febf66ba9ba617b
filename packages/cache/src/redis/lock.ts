import { MOST_LOADS_IN_VAIN } from '../limits.js'
import { randomId } from '../remote/random-id.js'
import { inBackground } from '../scheduling/time-limit.js'
import type { Masters } from './masters.js'
import { Step } from './scripts.js'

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
    this.bid = masters.run(new Step('lock', key, this.#holder, `${this.#term}`))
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
      to === 'to all' && masters.run(new Step('lock', wordKey(this.key, this.#holder), 'nothing', `${LONGEST_TERM}`))
    if (word && masters.hasSlots) void word.done.then(() => this.#extend(0))
    else this.#extend(0)
  }

  #extend(ttl: number): void {
    this.masters.run(new Step('extend', this.key, this.#holder, `${ttl}`))
  }
}

/** One process's wait for a lock, during which it may pass from one holder to another. */
export class LockQueue {
  #holder: { readonly key: string; readonly name: string; readonly since: number } | undefined
  #holdersGone = 0

  /** @param wait How long any one holder may keep the lock. */
  constructor(
    private readonly masters: Masters,
    private readonly wait: number,
  ) {}

  /** For a bid that has lost. It frees the lock if its holder is stuck. One waiter then gets it, and the others wait on. */
  async isWorthWaiting({ key, bid }: Lock): Promise<boolean> {
    if (!this.wait || !bid.isAnswered) return false
    const last = this.#holder
    const name = `${bid.reply}`
    if (last?.name === name) {
      if (performance.now() - last.since >= this.wait) await this.masters.run(new Step('extend', key, name, '0')).done
      return true
    }
    this.#holder = { key, name, since: performance.now() }
    if (!last) return true
    const word = this.masters.run(new Step('get', wordKey(last.key, last.name)))
    await word.done
    return ++this.#holdersGone < MOST_LOADS_IN_VAIN && word.reply === 0
  }
}

/** Where a holder leaves word. It is taken as a lock is, and only ever expires. */
function wordKey(lockKey: string, holder: string): string {
  return `${lockKey}|${holder}`
}
