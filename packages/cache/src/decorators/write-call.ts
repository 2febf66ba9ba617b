import type { Method } from '@wrap/core'
import type { CacheObject } from '../cache/cache-object.js'
import type { WriteScope } from '../engine/changes.js'
import type { Request, RequestKind } from '../engine/request.js'
import { followWrite, runAsWrite } from '../engine/writes.js'
import type { Callee } from './call-of-method.js'
import { invalidationOf } from './invalidation-of.js'
import { contentOfInstances } from './kept-arguments.js'
import { isLazy, POSTPONED, type Write } from './lazy-writes.js'
import { MethodCall } from './method-call.js'

/** One call of a method that always runs and invalidates. With a key, it stores its result too. */
export class WriteCall extends MethodCall implements Write {
  override readonly kind: RequestKind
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

  get isPostponed(): boolean {
    return !!this.#query
  }

  serve(): Promise<unknown> {
    this.invalidation = this.#invalidation
    return followWrite(() => this.cache.engine.serve(this), this.#scope)
  }

  /** A postponed query was built from the arguments as they were. */
  protected override keyItems(): void {
    if (!this.#query || !this.key) super.keyItems()
  }

  override isUnchanged(): boolean {
    return (
      !!this.#query || (super.isUnchanged() && (!this.#instances || this.#instances === contentOfInstances(this.args)))
    )
  }

  override keepArguments(): void {
    super.keepArguments()
    this.#instances ??= contentOfInstances(this.args)
  }

  protected override start(args: readonly unknown[]): Promise<unknown> {
    return runAsWrite(this.#scope, () => super.start(args, this.#runOrPostpone))
  }

  readonly #runOrPostpone: Method = (...args) => {
    const result = this.#query ?? this.callee.method(...args)
    if (this.isAwaited || !isLazy(result)) return result
    this.#query = result
    this.invalidation = undefined
    throw POSTPONED
  }
}
