import { tagOf } from '../keys/expansion.js'

// A query of Knex or Prisma starts when it is awaited. A write that returns one must not start it sooner: its caller may
// mean to hand it to a transaction, and it would commit outside that.

/** Ends the first run of a write, whose method has returned a query that nobody awaits yet. */
export const POSTPONED: unique symbol = /* @__PURE__ */ Symbol('postponed')

/** A query of postgres.js is a promise with `execute`. A promise of Bluebird or Q has `isPending`, and is under way. */
export function isLazy(result: unknown): result is PromiseLike<unknown> {
  if (typeof (result as PromiseLike<unknown> | undefined)?.then !== 'function') return false
  return tagOf(result) === 'Promise' ? 'execute' in (result as object) : !('isPending' in (result as object))
}

export interface Write {
  /** Set once the caller has asked for the outcome. */
  isAwaited: boolean
  /** Whether its method has returned a query that has yet to start. */
  readonly isPostponed: boolean
  /** Runs it, or goes on with it. */
  serve(): Promise<unknown>
}

/** The outcome of a write that may return a query. Unlike a plain promise, a subclass hears of an `await`. */
export class WriteOutcome extends Promise<unknown> {
  static override readonly [Symbol.species] = Promise
  #onAwait: (() => void) | undefined

  static of(write: Write): WriteOutcome {
    let resume!: () => void
    const outcome = new WriteOutcome((resolve, reject) => {
      resume = () => resolve(write.serve())
      write.serve().then(resolve, (error) => error === POSTPONED || reject(error))
    })
    outcome.#onAwait = () => {
      write.isAwaited = true
      if (write.isPostponed) resume()
    }
    return outcome
  }

  // biome-ignore lint/suspicious/noThenProperty: it is a promise
  override then<Fulfilled, Rejected>(
    onFulfilled?: ((value: unknown) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((error: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    const onAwait = this.#onAwait
    this.#onAwait = undefined
    onAwait?.()
    return super.then(onFulfilled, onRejected)
  }
}
