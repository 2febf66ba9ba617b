import { type Method, WrapError } from '@wrap/core'
import type { CacheObject } from '../api/cache-object.js'
import type { WriteScope } from '../engine/context/changes.js'
import { followWrite, runAsWrite } from '../engine/context/writes.js'
import { type Request, type RequestKind, UNMADE } from '../engine/request/request.js'
import { plainText } from '../keys/key-text.js'
import { type TextList, tagOf } from '../keys/text-list.js'
import { contentOfInstances } from './kept-arguments.js'
import { type Callee, MethodCall } from './method-call.js'

/** One call of a method that always runs and invalidates. With a key, it stores its result too. */
export class WriteCall extends MethodCall {
  override readonly kind: RequestKind
  /** Set once the caller has asked for the outcome. */
  isAwaited: boolean
  readonly #invalidation: NonNullable<Request['invalidation']>
  readonly #scope: WriteScope
  /** What the method has returned, if that is yet to start. */
  #query: PromiseLike<unknown> | undefined
  #instances: string | undefined

  /** Throws if its arguments do not say what to invalidate. */
  constructor(callee: Callee, cache: CacheObject, args: readonly unknown[]) {
    super(callee, cache, args)
    const { key, invalidates, site } = callee.plan
    this.kind = key ? 'put' : 'write'
    this.isAwaited = site.returnsPromise
    this.#invalidation = invalidationOf(callee, cache, args)
    const namesByResult = !!(invalidates?.keys.readsResult || invalidates?.tags.readsResult)
    this.#scope = { fromArguments: this.#invalidation(), namesByResult }
  }

  /** Whether its method has returned a query that has yet to start. */
  get isPostponed(): boolean {
    return !!this.#query
  }

  /** Runs it, or goes on with it. */
  serve(): Promise<unknown> {
    this.invalidation = this.#invalidation
    return followWrite(() => this.cache.engine.serve(this), this.#scope)
  }

  /** A postponed query was built from the arguments as they were. */
  override makeKeys(isSkipped: boolean): void {
    if (!this.#query || this.key === UNMADE) super.makeKeys(isSkipped)
  }

  override isUnchanged(): boolean {
    return (
      !!this.#query ||
      (super.isUnchanged(this) && (!this.#instances || this.#instances === contentOfInstances(this.args)))
    )
  }

  override keepArguments(): void {
    super.keepArguments()
    this.#instances ??= contentOfInstances(this.args)
  }

  protected override begin(args: readonly unknown[]): Promise<unknown> {
    return runAsWrite(this.#scope, () => super.begin(args, this.#runOrPostpone))
  }

  readonly #runOrPostpone: Method = (...args) => {
    const result = this.#query ?? this.callee.method(...args)
    if (this.isAwaited || !isLazy(result)) return result
    this.#query = result
    this.invalidation = undefined
    throw POSTPONED
  }
}

/**
 * Works out what a write will invalidate. The arguments are read now, since the method may change them, and what is wrong
 * with them throws. What is wrong with the result shows too late for that, and so clears the cache.
 */
function invalidationOf(
  { plan: { invalidates, key, site }, target }: Callee,
  { classes, engine: { events } }: CacheObject,
  args: readonly unknown[],
): NonNullable<Request['invalidation']> {
  let problems: unknown[] = []

  function start(list: TextList | undefined): (result: unknown) => string[] {
    const ofCall = list?.ofCall(target, args, classes) ?? []
    const ofResult = list?.ofResult(target, args, classes, (problem) => problems.push(problem))
    if (problems.length) throw problems[0]
    return (result) => [...ofCall, ...(ofResult?.(result) ?? [])]
  }

  const own = key ? [plainText(key(target, args, classes, 'text').text, 'a key')] : []
  const keysOf = start(invalidates?.keys)
  const tagsOf = start(invalidates?.tags)
  return (result) => {
    problems = []
    const [keys, tags, all] = [[...own, ...keysOf(result)], tagsOf(result), problems.length > 0]
    if (all) events.failed(unnamed(problems[0]), site)
    return keys.length || tags.length || all ? { keys, tags, all } : undefined
  }
}

function unnamed(cause: unknown): WrapError {
  const message = `its result does not say what to invalidate, so the whole cache was cleared: ${(cause as Error)?.message}`
  return new WrapError('INVALIDATION_FAILED', message, { cause })
}

// A query of Knex or Prisma starts when it is awaited. A write that returns one must not start it sooner: its caller may
// mean to hand it to a transaction, and it would commit outside that.

/** Ends the first run of a write, whose method has returned a query that nobody awaits yet. */
const POSTPONED: unique symbol = /* @__PURE__ */ Symbol('postponed')

/** A query of postgres.js is a promise with `execute`. A promise of Bluebird or Q has `isPending`, and is under way. */
function isLazy(result: unknown): result is PromiseLike<unknown> {
  if (typeof (result as PromiseLike<unknown> | undefined)?.then !== 'function') return false
  return tagOf(result) === 'Promise' ? 'execute' in (result as object) : !('isPending' in (result as object))
}

/** The outcome of a write that may return a query. Unlike a plain promise, a subclass hears of an `await`. */
export class WriteOutcome extends Promise<unknown> {
  #onAwait: (() => void) | undefined

  static override get [Symbol.species](): PromiseConstructor {
    return Promise
  }

  static of(write: WriteCall): WriteOutcome {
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
