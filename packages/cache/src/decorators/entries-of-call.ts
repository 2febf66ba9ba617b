import { type Method, WrapError } from '@wrap/core'
import type { CacheObject } from '../cache/cache-object.js'
import { findCache } from '../cache/find-cache.js'
import type { Explanation } from '../engine/explain.js'
import type { Request } from '../engine/request.js'
import type { Callee } from './call-of-method.js'
import { ListCall } from './list-call.js'
import type { ListPlan } from './list-plan.js'
import { MethodCall } from './method-call.js'
import type { Plan } from './plan.js'

/** A cached method of one object. */
export interface CachedMethod {
  readonly callee: Callee<Plan | ListPlan>
  /** Calls it through the cache. */
  readonly call: Method
}

/**
 * The entries that one call of a method stands for: one, or for a list one for each id. With no method to fall back on,
 * a call that cannot be keyed throws.
 */
export class EntriesOfCall {
  readonly #cache: CacheObject

  constructor(
    private readonly method: CachedMethod,
    private readonly args: readonly unknown[],
  ) {
    this.#cache = findCache(method.callee.target, method.callee.plan.cache)
  }

  invalidate(): Promise<void> {
    const { plan, target } = this.method.callee
    const list = 'list' in plan ? this.#listCall(plan) : undefined
    const twin = plan.twinOf?.(this.args)
    const calls = list?.items.map((item) => list.argumentsFor(item)) ?? (twin ? [this.args, twin] : [this.args])
    return this.#cache.invalidate(
      calls.flatMap((args) => plan.key?.(target, args, this.#cache.classes, 'text').text ?? []),
    )
  }

  async peek(): Promise<{ value: unknown } | undefined> {
    const call = this.#call()
    return call.isSkipped() ? undefined : this.#cache.peekAt(call)
  }

  async set(value: unknown): Promise<void> {
    const call = this.#call()
    await (call.isSkipped() ? this.invalidate() : this.#cache.setAt(call, call.valuesOf(value, call.items)))
  }

  explain(): Promise<Explanation> {
    const call = this.#call()
    if (call.items.length === 1) return this.#cache.explainAt(call)
    throw new WrapError(
      'INVALID_ARGUMENT',
      `${this.method.callee.plan.site.label}: each id has an entry of its own, so explain takes a list of one id, as in explain([7]).`,
    )
  }

  #call(): Request {
    const { callee } = this.method
    return 'list' in callee.plan ? this.#listCall(callee.plan) : new MethodCall(callee, this.#cache, this.args)
  }

  #listCall(plan: ListPlan): ListCall {
    return new ListCall({ ...this.method.callee, plan }, this.#cache, this.args)
  }
}
