import { parseDuration, warn } from '@wrap/core'
import type { Classes } from '../values/classes.js'
import { placeOf } from '../values/refusal.js'
import { Snapshot } from '../values/snapshot.js'
import type { Policy } from './policy.js'

/** A method's result, and what is to be kept of it. */
export interface Captured {
  readonly result: unknown
  /** When it came, by `Date.now()`. */
  readonly fulfilled: number
  /** Absent when the result cannot even be shared. */
  readonly snapshot?: Snapshot
  readonly ttl: number
}

/** For a result that is its own caller's alone. */
export function uncaptured(result: unknown): Captured {
  return { result, fulfilled: Date.now(), ttl: 0 }
}

/** Never throws: a result that cannot be kept is still the caller's. */
export function capture(result: unknown, policy: Policy, classes: Classes, defaultTtl: number): Captured {
  const { source, serialize, unless, list, ttl = defaultTtl } = policy
  const unkept = uncaptured(result)
  if (list && result === undefined)
    return { ...unkept, snapshot: new Snapshot('absent', null, classes), ttl: list.absentTtl }
  let unwanted = false
  try {
    unwanted = !!unless?.(result)
    const snapshot = Snapshot.of(result, serialize, classes)
    if (unwanted) return { ...unkept, snapshot }
    const time = typeof ttl === 'number' ? ttl : parseDuration(ttl(result), "the ttl function's result")
    return { result, fulfilled: unkept.fulfilled, snapshot, ttl: time }
  } catch (problem) {
    if (!unwanted) warn(source, problem, `The result was not stored.${placeOf(problem)}`)
    return unkept
  }
}
