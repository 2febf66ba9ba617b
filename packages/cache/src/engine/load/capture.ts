import { parseDuration, warn } from '@wrap/core'
import { placeOf } from '../../values/refusal.js'
import { Snapshot } from '../../values/snapshot.js'
import type { Freshness } from '../context/dependencies.js'
import type { Policy } from '../policy.js'
import type { Loaded } from '../share/flight.js'
import type { EngineSettings } from './state.js'

/**
 * For a result that is its own caller's alone. What is built on it still ends when its entry would have.
 *
 * @param given That of the results which the method was given.
 */
export function uncaptured(result: unknown, policy: Policy, given: Freshness, settings: EngineSettings): Loaded {
  const { ttl = settings.defaultTtl } = policy
  const freshUntil = endOf(Date.now() + (typeof ttl === 'number' ? ttl : (policy.soFar.longestTtl ?? 0)), policy, given)
  return { result, freshUntil, isStale: given.isStale, lifetime: 0 }
}

/** Never throws: a result that cannot be kept is still the caller's. */
export function capture(result: unknown, policy: Policy, given: Freshness, settings: EngineSettings): Loaded {
  const { source, serialize, unless, list, soFar, ttl = settings.defaultTtl } = policy
  if (result !== undefined) soFar.isRead = true
  else if (policy.mayBeWrite) return uncaptured(result, policy, given, settings)

  let unwanted = false
  try {
    const isAbsent = !!list && result === undefined
    unwanted = !isAbsent && !!unless?.(result)
    const snapshot = isAbsent
      ? new Snapshot('absent', null, settings.classes)
      : Snapshot.of(result, serialize, settings.classes)
    if (unwanted || (isAbsent && !list.absentTtl)) return { ...uncaptured(result, policy, given, settings), snapshot }
    const time = isAbsent
      ? list.absentTtl
      : typeof ttl === 'number'
        ? ttl
        : parseDuration(ttl(result), "the ttl function's result")
    if (!isAbsent) soFar.longestTtl = Math.max(soFar.longestTtl ?? 0, time)
    const now = Date.now()
    const freshUntil = endOf(now + time, policy, given)
    const lifetime = time && Math.max(freshUntil - now + policy.staleTime, 0)
    return { result, snapshot, freshUntil, isStale: given.isStale, lifetime, basis: undefined }
  } catch (problem) {
    if (!unwanted) warn(source, problem, `The result was not stored.${placeOf(problem)}`)
    return uncaptured(result, policy, given, settings)
  }
}

/** A method's own `ttl` outlasts those of its cached calls, but makes nothing fresh that was stale. */
function endOf(end: number, policy: Policy, given: Freshness): number {
  return policy.ttl === undefined || given.isStale ? Math.min(end, given.freshUntil) : end
}
