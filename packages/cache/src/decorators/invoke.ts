import { WrapError, warn } from '@wrap/core'
import type { CacheObject } from '../cache/cache-object.js'
import { findCache } from '../cache/find-cache.js'
import type { Alias } from '../engine/backend.js'
import { noteInvalidating } from '../engine/frames.js'
import { OuterLoads, reportUnkeyed } from '../engine/outer-loads.js'
import { runUncached } from '../engine/run-uncached.js'
import type { Callee } from './call-of-method.js'
import { WriteOutcome } from './lazy-writes.js'
import { ListCall } from './list-call.js'
import type { ListPlan } from './list-plan.js'
import { MethodCall } from './method-call.js'
import { runMethod } from './run-method.js'
import { WriteCall } from './write-call.js'

/** Makes one call of a cached method or a write. Decorators, views and observers all come through here. */
export function invoke(callee: Callee, args: readonly unknown[]): Promise<unknown> {
  const { plan, ownership } = callee
  if (plan.invalidates) return invokeWrite(callee, args)
  const cache = cacheFor(callee)
  if (!cache) return runPastCaches(callee, args)

  const { engine } = cache
  const argument = plan.aliasPosition === undefined || cache.hasKeySpecifier ? undefined : args[plan.aliasPosition]
  let alias: Alias | undefined
  if (typeof argument === 'string' || typeof argument === 'number') {
    const method = ownership ? ownership.aliasIn(cache, plan.policy) : plan.policy
    const hit = method && engine.serveAlias(plan.policy, method, argument)
    if (hit) return hit
    alias = method && { method, argument }
  }

  if (plan.policy.soFar.invalidates) noteInvalidating()
  return engine.serve(new MethodCall(callee, cache, args, alias))
}

/** The same for a list method. Cached or not, its result has the same order and form. */
export function invokeList(callee: Callee<ListPlan>, args: readonly unknown[]): Promise<unknown> {
  const { plan, method } = callee
  const cache = cacheFor(callee)
  let call: ListCall
  try {
    call = new ListCall(callee, cache, args)
  } catch (problem) {
    reportUnkeyed(plan.site, problem, OuterLoads.around(cache))
    cache?.engine.events.bypassed(plan.site, 'unkeyable')
    return runMethod(plan, method, args)
  }
  if (cache) return cache.engine.serve(call)
  return runUncached(call, call.items, undefined).then((values) => call.resultOf(values))
}

/** A write that could not invalidate does not run. */
function invokeWrite(callee: Callee, args: readonly unknown[]): Promise<unknown> {
  const { plan, target } = callee
  let call: WriteCall
  try {
    call = new WriteCall(callee, findCache(target, plan.cache), args)
  } catch (problem) {
    const [code, message, cause] =
      problem instanceof WrapError
        ? [problem.code, problem.message, problem.cause]
        : ['CALLBACK_FAILED', `a callback or getter threw (${problem}). Make it return a value.`, problem]
    return Promise.reject(new WrapError(code, `${plan.site.label}: ${message} The write did not run.`, { cause }))
  }
  noteInvalidating()
  return plan.site.returnsPromise ? call.serve() : WriteOutcome.of(call)
}

/** Nothing can vouch for the result, so no load around the call is stored. */
export function runPastCaches({ plan, method }: Callee, args: readonly unknown[]): Promise<unknown> {
  OuterLoads.around(undefined)
  return runMethod(plan, method, args)
}

/** Gives nothing, and warns, when the call has to do without a cache. */
function cacheFor({ plan, target }: Callee): CacheObject | undefined {
  try {
    return findCache(target, plan.cache)
  } catch (problem) {
    warn(plan.site, problem, 'The call ran uncached.')
    return undefined
  }
}
