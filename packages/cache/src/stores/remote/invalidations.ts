import { WrapError } from '@wrap/core'
import { Background, chunksOf } from '../../scheduling/background.js'
import { inBackground, nextMoment } from '../../scheduling/time.js'
import { backoff } from './health.js'
import type { Job } from './queue.js'
import type { StoreKeys } from './store-keys.js'

/** Past this many failed invalidations, one `clear` takes the place of them all. */
const MOST_OWED = 10_000
const RETRIED_AT_ONCE = 250

/** How an attempt to destroy tokens went. */
export interface Destroyed {
  /** The store keys of those that are certainly gone. */
  readonly gone: readonly string[]
  readonly failure?: unknown
}

/** Never rejects, nor takes longer than the store's timeout allows. */
type Destroy = (tokenKeys: readonly string[]) => Promise<Destroyed>

/** Keeps at the invalidations that a store has not confirmed. */
export class Invalidations {
  owesAny = false
  /** The store keys of tokens that may have survived their invalidation, each with the moment of its last failure. */
  readonly #owed = new Map<string, number>()
  readonly #underWay = new Background()
  #timer: ReturnType<typeof setTimeout> | undefined
  #closed = false

  constructor(
    private readonly keys: StoreKeys,
    private readonly retry: Destroy,
  ) {}

  /** Makes the reads of tokens that should be gone find nothing. Call it before they are sent. */
  withoutOwed(fetches: readonly Job[]): Job[] {
    return fetches.map((fetch) => (this.#owed.has(fetch.key) ? { ...fetch, isAnswered: true } : fetch))
  }

  /** Those of some names whose tokens should be gone, so that nothing under them may be served, if there are any. */
  owedAmong(names: Iterable<string>): string[] | undefined {
    if (!this.#owed.size) return undefined
    const owed = [...names].filter((name) => this.#owed.has(this.keys.token(name)))
    return owed.length ? owed : undefined
  }

  /** Rejects unless `destroy` confirms them all, and then leaves the rest to the retries. */
  async invalidate(names: readonly string[], destroy: Destroy): Promise<void> {
    if (!names.length) return
    const tokenKeys = this.keys.tokens(names)
    const attempt = this.#attempt(tokenKeys, destroy)
    this.#underWay.add(attempt)
    const { gone, failure: cause } = await attempt
    if (gone.length === tokenKeys.length) return

    if (this.#closed)
      throw unconfirmed('the store did not confirm it', 'The cache is closed, so it will not be retried.', cause)
    const isGone = new Set(gone)
    this.#owe(tokenKeys.filter((key) => !isGone.has(key)))
    const advice = 'It will be retried; until it lands, other processes may serve what it covers.'
    throw unconfirmed('the store did not confirm it', advice, cause)
  }

  /** Waits for the invalidations that are under way, then makes one attempt at what is owed. */
  async catchUp(): Promise<void> {
    await this.#underWay.settled()
    await this.#retryOwed()
  }

  /** Makes a last attempt at what is owed, and rejects if any remains. */
  async close(): Promise<void> {
    this.#closed = true
    clearTimeout(this.#timer)
    await this.catchUp()
    if (this.#owed.size)
      throw unconfirmed('the cache was closed before the store confirmed it', 'Clear the cache once the store is back.')
  }

  async #attempt(tokenKeys: readonly string[], destroy: Destroy): Promise<Destroyed> {
    const start = nextMoment()
    const destroyed = await destroy(tokenKeys)
    if (!this.#owed.size) return destroyed
    // An invalidation that failed after this one began is still owed.
    for (const key of destroyed.gone.includes(this.keys.all) ? [...this.#owed.keys()] : destroyed.gone)
      if ((this.#owed.get(key) ?? Infinity) < start) this.#owed.delete(key)
    this.owesAny = this.#owed.size > 0
    return destroyed
  }

  #owe(tokenKeys: readonly string[]): void {
    const overflows = this.#owed.has(this.keys.all) || this.#owed.size + tokenKeys.length > MOST_OWED
    if (overflows) this.#owed.clear()
    for (const key of overflows ? [this.keys.all] : tokenKeys) this.#owed.set(key, nextMoment())
    this.owesAny = true
    if (!this.#timer) this.#retryLater(0)
  }

  #retryLater(attempt: number): void {
    if (this.#closed) return
    this.#timer = inBackground(async () => {
      await this.#retryOwed()
      this.#timer = undefined
      if (this.#owed.size) this.#retryLater(attempt + 1)
    }, backoff(attempt))
  }

  /** A store may refuse one key for good, or have lost one shard. That must not hold up the rest. */
  async #retryOwed(): Promise<void> {
    const [first, ...others] = this.#owed.keys()
    if (first === undefined) return
    // One goes first, so that a store which is still down is not sent them all.
    for (const round of [[first], ...chunksOf(others, RETRIED_AT_ONCE)]) {
      const isUp = (await this.#landsAny(round)) || (others.length > 0 && (await this.#landsAny([this.keys.probe])))
      if (!isUp) break
    }
    const moment = this.#owed.get(first)
    if (this.#owed.delete(first)) this.#owed.set(first, moment as number)
  }

  /** A failure was reported when it first happened, and what is left stays owed. */
  async #landsAny(tokenKeys: readonly string[]): Promise<boolean> {
    return (await this.#attempt(tokenKeys, this.retry)).gone.length > 0
  }
}

function unconfirmed(reason: string, advice: string, cause?: unknown): WrapError {
  return new WrapError('INVALIDATION_FAILED', `an invalidation failed: ${reason}. ${advice}`, { cause })
}
