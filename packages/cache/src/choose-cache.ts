import { type TypedSymbol, WrapError } from '@wrap/core'
import { CACHE_TOKEN, checkCache, findCache, setObjectCache } from './cache/find-cache.js'
import type { Cache } from './decorators/cache.js'

/**
 * The token under which a container holds its cache.
 *
 * @example createContainer().value(CACHE, cache)
 */
export const CACHE: TypedSymbol<Cache> = CACHE_TOKEN

/** Gives one object a cache of its own, for instance in its constructor, and before it is frozen. Returns the object. */
export function useCache<Target extends object>(target: Target, cache: Cache): Target {
  if (Object(target) !== target) {
    throw new WrapError('INVALID_ARGUMENT', 'useCache takes an object, then its cache.', { received: target })
  }
  setObjectCache(target, checkCache(cache, 'useCache: the second argument'))
  return target
}

/** The cache that serves an object: its own, else its container's, else the process's. */
export function getCache(target?: object): Cache {
  return findCache(target)
}
