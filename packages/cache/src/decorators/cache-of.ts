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
    await Promise.all(layers.map(async ({ callee }) => invalidateCall(callee, args)))
  }

  // With no method to fall back on, each of these rejects for a call that cannot be keyed.
  const { callee } = outermost
  return {
    invalidate: (...args) => invalidate([outermost, ...beneath], args),
    async refresh(...args) {
      await invalidate([outermost, ...beneath], args)
      return outermost.call(...args)
    },
    async peek(...args) {
      const [cache, call] = unmadeCall(callee, args)
      return call.isSkipped() ? undefined : cache.peekAt(call)
    },
    async set(value, ...args) {
      // First, since they may have the outermost's key.
      if (beneath.length) await invalidate(beneath, args)
      const [cache, call] = unmadeCall(callee, args)
      await (call.isSkipped() ? invalidateCall(callee, args) : cache.setAt(call, call.valuesOf(value, call.items)))
    },
    async explain(...args) {
      const [cache, call] = unmadeCall(callee, args)
      if (call.items.length === 1) return cache.explainAt(call)
      throw new WrapError(
        'INVALID_ARGUMENT',
        `${callee.plan.site.label}: each id has an entry of its own, so explain takes a list of one id, as in explain([7]).`,
      )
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

function unmadeCall(callee: CachedMethod['callee'], args: readonly unknown[]): [CacheObject, Request] {
  const { plan, target } = callee
  const cache = findCache(target, plan.cache)
  return [cache, 'list' in plan ? new ListCall({ ...callee, plan }, cache, args) : new MethodCall(callee, cache, args)]
}

function invalidateCall(callee: CachedMethod['callee'], args: readonly unknown[]): Promise<void> {
  const { plan, target } = callee
  const cache = findCache(target, plan.cache)
  const list = 'list' in plan ? new ListCall({ ...callee, plan }, cache, args) : undefined
  const twin = plan.twinOf?.(args)
  const calls = list?.items.map((item) => list.argumentsFor(item)) ?? (twin ? [args, twin] : [args])
  return cache.invalidate(calls.flatMap((each) => plan.key?.(target, each, cache.classes, 'text').text ?? []))
}
