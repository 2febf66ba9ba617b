import { type Site, WrapError, warn } from '@wrap/core'
import type { CacheObject } from '../api/cache-object.js'
import { findCache } from '../api/find-cache.js'
import { noteInvalidating } from '../engine/context/frames.js'
import { OuterLoads, reportUnkeyed } from '../engine/context/outer-loads.js'
import { runUncached } from '../engine/load/run.js'
import type { Alias } from '../engine/store.js'
import { ListCall } from './list-call.js'
import type { ListPlan } from './list-plan.js'
import { type Callee, MethodCall, runMethod } from './method-call.js'
import { WriteCall, WriteOutcome } from './write-call.js'

/** Makes one call of a cached method or a write. Decorators, views and observers all come through here. */
export function invoke(callee: Callee, args: readonly unknown[]): Promise<unknown> {
  const { plan, ownership } = callee
  if (plan.invalidates) return invokeWrite(callee, args)
  const cache = cacheFor(callee)
  if (!cache) return runPastCaches(callee, args)

  const { engine } = cache
  const mayHaveAlias = plan.aliasPosition !== undefined && engine.store.nearby && !cache.hasKeySpecifier
  const argument = mayHaveAlias ? args[plan.aliasPosition] : undefined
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

/** How Nest lists a handler's `@Res()` or `@Next()`: the kind of parameter, and then its position. */
const RES_OR_NEXT = /^[12]:/

/** Whether a method is a Nest handler that answers, or sets headers, by itself. A hit would do neither, so it also warns. */
export function takesResponse(target: object | undefined, site: Site): boolean {
  const type = target?.constructor
  const parameters = type && Reflect.get(Reflect, 'getMetadata')?.('__routeArguments__', type, site.name)
  if (!Object.keys(parameters ?? {}).some((parameter) => RES_OR_NEXT.test(parameter))) return false
  const problem = new WrapError(
    'OWN_RESPONSE',
    'this handler takes @Res() or @Next(), which a hit would leave untouched. Cache a method that the handler calls.',
  )
  warn(site, problem, 'It runs uncached.')
  return true
}
