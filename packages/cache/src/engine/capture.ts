import { parseDuration, warn } from '@wrap/core'
import type { Classes } from '../values/classes.js'
import { placeOf } from '../values/refusal.js'
import { Snapshot } from '../values/snapshot.js'
import type { Freshness } from './dependencies.js'
import { type Policy, staleTimeOf } from './policy.js'

/** A method's result, and what is to be kept of it. */
export interface Captured extends Freshness {
  readonly result: unknown
  /** Absent when the result cannot even be shared. */
  readonly snapshot?: Snapshot | undefined
  /** How long to keep it: while it is fresh, and then for the stale modes. */
  readonly lifetime: number
}

interface Settings {
  readonly classes: Classes
  readonly defaultTtl: number
}

/**
 * For a result that is its own caller's alone. What is built on it still ends when its entry would have.
 *
 * @param given That of the results which the method was given.
 */
export function uncaptured(result: unknown, policy: Policy, given: Freshness, settings: Settings): Captured {
  const { ttl = settings.defaultTtl } = policy
  const freshUntil = endOf(typeof ttl === 'number' ? ttl : (policy.soFar.longestTtl ?? 0), policy, given)
  return { result, freshUntil, isStale: given.isStale, lifetime: 0 }
}

/** Never throws: a result that cannot be kept is still the caller's. */
export function capture(result: unknown, policy: Policy, given: Freshness, settings: Settings): Captured {
  const { source, serialize, unless, list, soFar, ttl = settings.defaultTtl } = policy
  const unkept = uncaptured(result, policy, given, settings)
  const kept = (snapshot: Snapshot, time: number): Captured => {
    if (!time) return { ...unkept, snapshot, freshUntil: snapshot.form === 'absent' ? unkept.freshUntil : Date.now() }
    const freshUntil = endOf(time, policy, given)
    const lifetime = Math.max(Math.min(freshUntil - Date.now(), time) + staleTimeOf(policy), 0)
    return { result, snapshot, freshUntil, isStale: given.isStale, lifetime }
  }
  if (result !== undefined) soFar.hasReturnedValue = true
  else if (policy.mayBeWrite) return unkept
  else if (list) return kept(new Snapshot('absent', null, settings.classes), list.absentTtl)

  let unwanted = false
  try {
    unwanted = !!unless?.(result)
    const snapshot = Snapshot.of(result, serialize, settings.classes)
    if (unwanted) return { ...unkept, snapshot }
    const time = typeof ttl === 'number' ? ttl : parseDuration(ttl(result), "the ttl function's result")
    soFar.longestTtl = Math.max(soFar.longestTtl ?? 0, time)
    return kept(snapshot, time)
  } catch (problem) {
    if (!unwanted) warn(source, problem, `The result was not stored.${placeOf(problem)}`)
    return unkept
  }
}

/** A method's own `ttl` outlasts those of its cached calls, but makes nothing fresh that was stale. */
function endOf(ttl: number, policy: Policy, given: Freshness): number {
  const end = Date.now() + ttl
  return policy.ttl === undefined || given.isStale ? Math.min(end, given.freshUntil) : end
}
