import type { WrapError } from '@wrap/core'
import { chunksOf, Semaphore } from '../../scheduling/background.js'
import { TIMED_OUT, timeLimit } from '../../scheduling/time.js'
import { type Breaker, Health, isStoreTimeout, storeError, storeTimeout } from '../remote/health.js'
import { randomId } from '../remote/store-keys.js'
import type { Adapter } from './adapter.js'

/** How much longer one call may wait for the store, over all that it asks of it. After a failure, it asks no more. */
export interface Budget {
  left: number
  failure?: WrapError
}

export interface PacedBudget extends Budget {
  readonly pace: Pace
}

/** A client that is offline queues what it is given, so background work must not pile up behind it. */
const MOST_UNANSWERED = 30
/** Keyv 6 expires by the writer's clock. If that is behind, a short-lived probe is gone at once. */
const PROBE_TTL = [30_000, 86_400_000] as const

/** Keeps a Keyv's hangs and failures away from callers. Nothing is known of its queue, so it goes by the caller's time. */
export class Guard extends Health {
  #closed = false
  #unanswered = 0
  #lastAttempt = 0

  constructor(
    adapter: Adapter,
    readonly timeout: number,
    probeKey: string,
    private readonly report: (error: WrapError) => void,
  ) {
    let probes = 0
    super(
      () => this.unattended(() => adapter.getMany([probeKey])),
      () => this.unattended(() => adapter.swap(probeKey, undefined, randomId(), PROBE_TTL[probes++ % 2] ?? 0)),
    )
  }

  /** For work that a call can do without. Gives `undefined` if the store is failing, and reports a new failure. */
  async attempt<Result>(
    breaker: Breaker,
    budget: Budget,
    operation: () => Promise<Result>,
  ): Promise<Result | undefined> {
    if (breaker.isOpen || budget.failure || budget.left <= 0 || this.#closed) return undefined
    const end = performance.now() + budget.left
    try {
      return await this.require(breaker, operation, budget.left)
    } catch (error) {
      budget.failure = error as WrapError
      if (!this.#closed) this.report(error as WrapError)
      return undefined
    } finally {
      // Time in which several waits overlap is spent only once.
      budget.left = Math.min(budget.left, end - performance.now())
    }
  }

  /** The same for a write for each of any number of items. Each round has a `timeout`, and a refusal stops no other item. */
  async writeEach<Item, Result>(
    budget: PacedBudget,
    items: readonly Item[],
    write: (item: Item) => Promise<Result>,
  ): Promise<(Result | undefined)[]> {
    const { pace } = budget
    const results: (Result | undefined)[] = []
    for (const round of chunksOf(items, ROUND)) {
      const turn = pace.enter(round.length)
      if (turn) await turn
      if ((turn || items.length > ROUND) && budget.left > 0) budget.left = this.timeout
      const outcomes = pace.hasFailed
        ? undefined
        : await this.attempt(this.writes, budget, () => allOrSome(round.map(write)))
      pace.hasFailed ||= isStoreTimeout(budget.failure)
      pace.leave(round.length)
      const refusal = outcomes?.find((outcome) => outcome.status === 'rejected')
      if (refusal) this.report(storeError(refusal.reason))
      for (const place of round.keys()) results.push((outcomes?.[place] as { value?: Result } | undefined)?.value)
    }
    return results
  }

  /** Rejects with a `WrapError` when the store fails or does not answer in time. */
  async require<Result>(breaker: Breaker, operation: () => Promise<Result>, time = this.timeout): Promise<Result> {
    try {
      const result = await this.#within(operation(), time)
      this.succeeded(breaker)
      return result
    } catch (failure) {
      throw this.failed(breaker, failure)
    }
  }

  /** For probes and retries, which go on for as long as an outage does. */
  async unattended<Result>(operation: () => Promise<Result>): Promise<Result> {
    if (this.#unanswered >= MOST_UNANSWERED && performance.now() - this.#lastAttempt < 30_000)
      throw storeTimeout(this.timeout)
    this.#lastAttempt = performance.now()
    this.#unanswered++
    const answer = operation().finally(() => this.#unanswered--)
    return this.#within(answer, this.timeout)
  }

  close(): void {
    this.#closed = true
    this.stop()
  }

  async #within<Result>(answer: Promise<Result>, time: number): Promise<Result> {
    let result = await timeLimit(answer, time)
    // If it was this process that stalled, the answer is waiting to be read. Timers run first, so give it a turn.
    if (result === TIMED_OUT) result = await timeLimit(answer, 1)
    if (result === TIMED_OUT) throw storeTimeout(this.timeout)
    return result
  }
}

/** Rejects only if all do, which says that the store is at fault and not a record. */
export async function allOrSome<Result>(
  operations: readonly Promise<Result>[],
): Promise<PromiseSettledResult<Result>[]> {
  const outcomes = await Promise.allSettled(operations)
  if (outcomes.some(({ status }) => status === 'fulfilled')) return outcomes
  throw (outcomes[0] as PromiseRejectedResult).reason
}

/** Thousands of writes at once would queue in the client for longer than `timeout`, so they go so many at a time. */
export const ROUND = 250

/** Lets the runs of one list have a round of writes under way between them. */
export class Pace extends Semaphore {
  /** Set once the store has failed one of them in a way that the others need not try. */
  hasFailed = false
}
