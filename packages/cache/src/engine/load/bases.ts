import { WrapError, warn } from '@wrap/core'
import { type Invalidation, namesBeyond, namesOfInvalidation, namesOfKey } from '../../keys/key.js'
import { type Basis, joined, NONE, namesOf } from '../basis.js'
import { checkDependencyCount, type Dependencies } from '../context/dependencies.js'
import type { FlightPart, Loaded } from '../share/flight.js'
import type { Lookup } from '../share/lookup.js'
import type { Claim, MaybePromise } from '../store.js'

// What the values of a load stand on: the names of their keys, what the method depended on, and the tags in them.

/** For each key, what it stands on besides its own names. It is `undefined` where nothing can vouch for that. */
export type Others = readonly (readonly Basis[] | undefined)[]

/** Call it once the method has settled, and before a put's own invalidation, which a Keyv could not tell from anyone else's. */
export function confirmOthers(
  claim: Claim,
  dependencies: Dependencies,
  lookups: readonly Lookup[],
  loaded?: readonly Loaded[],
): MaybePromise<Others> {
  if (dependencies.unfinished?.size) standOnUnfinished(dependencies, loaded ?? NONE)
  const lists = lookups.map((lookup, place) => {
    const names = lateNamesOf(dependencies, lookup, loaded?.[place])
    if (names && loaded && lookup.ifAbsent !== 'alone')
      claim.expectNextTime?.(place, [...(dependencies.basis ? namesOf(dependencies.basis) : NONE), ...names])
    return names
  })
  const late = lists.map((names) => names ?? NONE)
  const confirmed = late.some(({ length }) => length) ? claim.standOn(late, claim) : NONE
  const combine = (bases: readonly (Basis | undefined)[]): Others => {
    const ofAll = dependencies.basis ? [dependencies.basis] : NONE
    return lists.map((names, place) => names && (names.length ? bases[place] && [...ofAll, bases[place]] : ofAll))
  }
  if (!(confirmed instanceof Promise) && !dependencies.asking) return combine(confirmed)
  return Promise.all([confirmed, dependencies.asking]).then(([bases]) => combine(bases))
}

/** Gives each value its basis, if the store can vouch for all of that. */
export function standOn(parts: readonly FlightPart[], claim: Claim, others: Others | undefined): void {
  for (const { place, loaded } of parts) {
    const own = claim.bases[place]
    const more = others ? others[place] : NONE
    if (loaded && own && more) loaded.basis = more.length ? joined([own, ...more]) : own
  }
}

/** A put's entry is spared only from what it was known to invalidate, of what it was known to depend on. */
export function warnIfUndone(own: Basis, others: readonly Basis[], invalidation: Invalidation, of: Dependencies): void {
  const exposed = namesOf(joined(others))
  for (const name of own.names) if (!of.claimRequest?.invalidates?.has(name)) exposed.add(name)
  if (!namesOfInvalidation(invalidation).some((name) => exposed.has(name))) return
  const problem = new WrapError(
    'SELF_INVALIDATED',
    'the method invalidates what its own result depends on. If a cached call brings that in, set inherit: false. If return does, name it from the arguments instead.',
  )
  warn(of.policy.source, problem, 'The result will not be served.')
}

/** For the cached calls that the method did not wait for. Its result cannot be built on those, so from now on will do. */
function standOnUnfinished(dependencies: Dependencies, loaded: readonly Loaded[]): void {
  // Only a result that has been copied is known to hold no promise of such a call.
  if (loaded.some(({ snapshot }) => !snapshot || snapshot.form === 'raw')) dependencies.isSound = false
  const names = new Set([...(dependencies.unfinished ?? [])].flat().flatMap(({ key }) => namesOfKey(key)))
  try {
    checkDependencyCount(names.size - 1)
    dependencies.standOn([...names])
  } catch (problem) {
    dependencies.refuse(problem)
  }
}

/** Gives nothing if they cannot be made, or are too many. */
function lateNamesOf(
  dependencies: Dependencies,
  { key, item }: Lookup,
  loaded?: Loaded,
): readonly string[] | undefined {
  try {
    const names = loaded && item.lateTags ? namesBeyond(key, item.lateTags(loaded.result)) : NONE
    if (names.length || dependencies.basis) dependencies.checkCount(key, names)
    return names
  } catch (problem) {
    warn(dependencies.policy.source, problem, 'The result was not stored.')
    return undefined
  }
}
