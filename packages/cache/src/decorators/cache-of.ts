import { decoratorsOf, type Method, WrapError } from '@wrap/core'
import { layersOf, type MembersOf } from '@wrap/core/internal'
import type { CacheObject } from '../api/cache-object.js'
import { findCache } from '../api/find-cache.js'
import { ListCall } from '../calls/list-call.js'
import type { ListPlan } from '../calls/list-plan.js'
import { type Callee, MethodCall } from '../calls/method-call.js'
import type { Plan } from '../calls/plan.js'
import type { Explanation } from '../diagnostics/explain.js'
import type { Request } from '../engine/request/request.js'
import { processWide } from '../process-wide.js'
import { CacheDecorator } from './cache.js'

/** The methods of each view from `cached`, which has no decorators to find them by. */
export const methodsOfViews = /* @__PURE__ */ processWide(
  'views',
  () => new WeakMap<object, ReadonlyMap<PropertyKey, () => CachedMethod>>(),
)

/** Controls the entries of one method, without spelling out their keys. */
export interface CacheControl<Args extends unknown[] = unknown[], Result = unknown> {
  /** Invalidates the entry of this call, under every `keySpecifier` value. */
  invalidate(...args: Args): Promise<void>
  /** Invalidates the entry of this call, then loads and returns it anew. If the load fails, the old result is gone too. */
  refresh(...args: Args): Promise<Result>
  /** Gives `{ value }` if this call has a fresh entry, or a list has one for each id. It never runs the method. */
  peek(...args: Args): Promise<{ value: Result } | undefined>
  /**
   * Invalidates the entry of this call, and stores `value` there as if the method had just returned it. In a list, an id
   * that has no item counts as absent.
   */
  set(value: Result, ...args: Args): Promise<void>
  /** Says what state this call's entry is in, and what it depends on. It changes nothing. Give a list method one id. */
  explain(...args: Args): Promise<Explanation>
}

/** Not by `Awaited`, which a type parameter of the class is not assignable to. */
type ControlOf<Member> = Member extends (...args: infer Args) => infer Result
  ? CacheControl<Args, Result extends PromiseLike<infer Value> ? Value : Result>
  : never

/**
 * Controls the entries of one cached method. It is the way to reach an automatic key.
 *
 * @example await cacheOf(users, 'search').invalidate({ name: 'Ann' })
 */
export function cacheOf<Target extends object, Name extends keyof Target>(
  target: MembersOf<Target>,
  name: Name,
): ControlOf<Target[Name]>
/** Controls the entries of a `#private` method. */
export function cacheOf(target: object, name: `#${string}`): CacheControl
export function cacheOf(target: object, name: PropertyKey): CacheControl {
  const [outermost, ...beneath] = methodsBehind(target, name)
  if (!outermost) {
    const isWrite =
      Object(target) === target && decoratorsOf(target, CacheDecorator, name as string).some(({ plan }) => plan)
    const fix = isWrite
      ? 'It only invalidates, so name the method that reads'
      : 'Put @Cache on it, or for a static method pass the class'
    throw new WrapError('NOT_DECORATED', `cacheOf: ${String(name)} is not a cached method. ${fix}.`)
  }

  async function invalidate(layers: readonly CachedMethod[], args: unknown[]): Promise<void> {
    await Promise.all(layers.map(async (layer) => new EntriesOfCall(layer, args).invalidate()))
  }

  return {
    invalidate: (...args) => invalidate([outermost, ...beneath], args),
    async refresh(...args) {
      await invalidate([outermost, ...beneath], args)
      return outermost.call(...args)
    },
    peek: async (...args) => new EntriesOfCall(outermost, args).peek(),
    explain: async (...args) => new EntriesOfCall(outermost, args).explain(),
    async set(value, ...args) {
      // First, since they may have the outermost's key.
      if (beneath.length) await invalidate(beneath, args)
      await new EntriesOfCall(outermost, args).set(value)
    },
  }
}

/** A view may stand before a decorated method, and an override before a cached `super`. All their entries must go. */
function methodsBehind(target: object, name: PropertyKey): CachedMethod[] {
  if (Object(target) !== target) return []
  const ofViews = layersOf(target).flatMap((layer) => methodsOfViews.get(layer)?.get(name)?.() ?? [])
  const decorators = decoratorsOf(target, CacheDecorator, name as string)
  return [...ofViews, ...decorators.flatMap((decorator) => (decorator.plan?.key ? decorator : []))]
}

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
class EntriesOfCall {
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
