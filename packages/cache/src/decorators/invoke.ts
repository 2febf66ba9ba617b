import { type Method, warn } from '@wrap/core'
import type { CacheObject } from '../cache/cache-object.js'
import { findCache } from '../cache/find-cache.js'
import type { Alias } from '../engine/backend.js'
import { noteInvalidating } from '../engine/frames.js'
import { OuterLoads, reportUnkeyed } from '../engine/outer-loads.js'
import { runUncached } from '../engine/run-uncached.js'
import { followWrite } from '../engine/writes.js'
import { ListCall } from './list-call.js'
import type { ListPlan } from './list-plan.js'
import { MethodCall } from './method-call.js'
import type { Plan } from './plan.js'
import { runMethod } from './run-method.js'

/** Makes one call of a cached method. Decorators, views and observers all come through here. */
export function invoke(
  plan: Plan,
  target: object | undefined,
  method: Method,
  args: readonly unknown[],
): Promise<unknown> {
  const cache = cacheFor(plan, target)
  if (!cache) return runMethod(plan, method, args)

  const { engine } = cache
  const argument = plan.aliasPosition === undefined || cache.hasKeySpecifier ? undefined : args[plan.aliasPosition]
  let alias: Alias | undefined
  if (typeof argument === 'string' || typeof argument === 'number') {
    const hit = engine.serveAlias(plan.policy, argument)
    if (hit) return hit
    alias = { method: plan.policy, argument }
  }

  if (plan.policy.soFar.invalidates) noteInvalidating()
  const call = new MethodCall(plan, cache, target, method, args, alias)
  return call.scope ? followWrite(() => engine.serve(call), call.scope) : engine.serve(call)
}

/** The same for a list method. Cached or not, its result has the same order and form. */
export function invokeList(
  plan: ListPlan,
  target: object | undefined,
  method: Method,
  args: readonly unknown[],
): Promise<unknown> {
  const cache = cacheFor(plan, target)
  let call: ListCall
  try {
    call = new ListCall(plan, cache, target, method, args)
  } catch (problem) {
    reportUnkeyed(plan.site, problem, cache && OuterLoads.around(cache))
    cache?.engine.events.bypassed(plan.site, 'unkeyable')
    return runMethod(plan, method, args)
  }
  if (cache) return cache.engine.serve(call)
  return runUncached(call, call.items, undefined).then((values) => call.resultOf(values))
}

/** Gives nothing, and warns, when the call has to do without a cache. */
function cacheFor(plan: Plan, target: object | undefined): CacheObject | undefined {
  try {
    return findCache(target, plan.cache)
  } catch (problem) {
    warn(plan.site, problem, `The call ran uncached${plan.invalidates ? ', and invalidated nothing' : ''}.`)
    return undefined
  }
}
