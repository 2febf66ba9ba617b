import { warn } from '@wrap/core'
import { type Key, namesBeyond } from '../../keys/key.js'
import type { ResultReader } from '../../keys/text-list.js'
import type { Snapshot } from '../../values/snapshot.js'
import { type Basis, namesOf } from '../basis.js'
import { touchAny } from '../context/changes.js'
import type { Policy } from '../policy.js'
import type { Reading } from '../store.js'
import type { Item, Request } from './request.js'

/** Stands for a result that is absent, cannot be decoded, or is not for this call. The method then has to run. */
export const NOTHING: unique symbol = /* @__PURE__ */ Symbol.for('@wrap/nothing')

/** An entry, or what another call's load has for a key. */
interface Held {
  readonly snapshot?: Snapshot | undefined
  readonly basis?: Basis | undefined
  readonly freshUntil: number
  /** An entry has none, and is stale once it is no longer fresh. */
  readonly isStale?: boolean
}

/**
 * Serves one item of a request from what was found for it.
 *
 * @param isExclusive Whether nothing else holds the snapshot, so that its data needs no copy.
 */
export function take(found: Held | undefined, request: Request, item: Item, isExclusive = false): unknown {
  const value = valueFor(found, request, item, isExclusive)
  if (value === NOTHING || !request.outerLoads) return value
  const { basis, freshUntil, isStale = freshUntil <= Date.now() } = found as Held
  request.outerLoads.inherit(basis, { freshUntil, isStale })
  return value
}

/** How far the entry is past its `ttl`: negative while it is fresh, and infinite when there is none. */
export function ageOf({ entry }: Reading): number {
  return entry ? Date.now() - entry.freshUntil : Infinity
}

/** What `take` would give, without the request's outer loads hearing of it. */
export function valueFor(
  found: Held | undefined,
  request: Request,
  { key, lateTags }: Item,
  isExclusive = false,
): unknown {
  if (!found?.snapshot || ((request.changes || request.holds) && isOutdatedFor(request, found.basis))) return NOTHING
  const { snapshot, basis } = found
  const value = isExclusive && snapshot.form === 'json' ? snapshot.data : decodeFor(request.policy, snapshot)
  if (value === NOTHING || !basis || !lateTags || lateTags.passed?.has(basis)) return value
  if (!hasLateTags(namesOf(basis), key, value, lateTags, request.policy)) return NOTHING
  // A raw result may yet be changed, and an exclusive one is not met again.
  if (!isExclusive && snapshot.form !== 'raw') lateTags.passed?.add(basis)
  return value
}

/** Whether a write that the request is part of, or one behind a hold, may have changed what an outcome was built on. */
export function isOutdatedFor({ changes, holds }: Request, basis: Basis | undefined): boolean {
  if (!changes && !holds) return false
  const names = basis && namesOf(basis)
  return !names || (!!changes && touchAny(changes, names)) || !!holds?.some((hold) => hold.changes.touch(names))
}

export function decodeFor({ source, list }: Policy, snapshot: Snapshot): unknown {
  // Any other method has its own way to say so, such as `null` or an error.
  if (snapshot.form === 'absent') return list ? undefined : NOTHING
  try {
    return snapshot.take()
  } catch (problem) {
    warn(source, problem, 'A stored result could not be decoded, and counted as a miss.')
    return NOTHING
  }
}

/** Another method with the same key, or this one before a deploy, may have stored the result without the call's tags. */
export function hasLateTags(
  names: ReadonlySet<string>,
  key: Key,
  value: unknown,
  lateTags: ResultReader,
  policy: Policy,
): boolean {
  try {
    for (const name of namesBeyond(key, lateTags(value))) if (!names.has(name)) return false
    return true
  } catch (problem) {
    warn(policy.source, problem, 'A stored result did not give its tags, and counted as a miss.')
    return false
  }
}
