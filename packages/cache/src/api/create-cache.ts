import { type OptionRule, type TypedSymbol, WrapError } from '@wrap/core'
import type { Cache } from '../decorators/cache.js'
import { Events } from '../engine/events.js'
import type { KeyvLike } from '../stores/keyv/adapter.js'
import { KeyvStore } from '../stores/keyv/keyv-store.js'
import { boundsOf } from '../stores/memory/entries.js'
import { MemoryStore } from '../stores/memory/memory-store.js'
import { StoreKeys } from '../stores/remote/store-keys.js'
import { CacheObject, isCacheObject } from './cache-object.js'
import { CACHE_TOKEN, checkCache, fallbacks, findCache, ofObjects } from './find-cache.js'
import { COMMON_RULES, type CommonOptions, MAX_BYTES, MAX_SIZE, readSettings } from './options.js'

export interface CreateCacheOptions extends CommonOptions {
  /**
   * A Keyv 5 or 6, over any adapter.
   * @default the memory of this process
   * @example new Keyv(new KeyvRedis(url))
   */
  store?: KeyvLike | undefined
  /**
   * The most entries to keep in this process, when there is no `store`. The least recently used goes first.
   * @default 10_000
   */
  maxSize?: number | undefined
  /**
   * The most memory that those entries may take, by an estimate. A larger result is not stored. Each cache has its own,
   * so divide the heap between several. With `serialize: false`, the estimate misses what a `#private` field holds.
   * @default a quarter of the heap's limit, or 256 MB where that is unknown
   * @example 64 * 1024 * 1024
   */
  maxBytes?: number | undefined
}

/** An adapter has these methods too, but other rules for values and expiry. Only a Keyv has a `store`. */
const KEYV: OptionRule = [
  'a Keyv, such as new Keyv(new KeyvRedis(url))',
  (store) => typeof (store as KeyvLike | null)?.getMany === 'function' && 'store' in (store as object),
]

/** Makes a cache, in this process or over a Keyv. Give it to `@Cache`, `useCache`, a container or `configureCache`. */
export function createCache(options: CreateCacheOptions = {}): Cache {
  if (typeof options === 'string' || typeof options?.store === 'string') {
    // Not quoted, as other wrong options are: a URL may hold a password.
    throw new WrapError(
      'INVALID_OPTION',
      'createCache: store must be a Keyv, not a URL. For Redis, use createRedisCache(url).',
    )
  }
  const rules = { store: KEYV, maxSize: MAX_SIZE, maxBytes: MAX_BYTES, ...COMMON_RULES }
  const settings = readSettings('createCache', options, rules, !options?.store)
  const events = new Events()
  const store = options.store
    ? new KeyvStore(options.store, new StoreKeys(settings.namespace), settings.classes, events, settings.timeout)
    : new MemoryStore(boundsOf(options))
  return new CacheObject(store, events, settings)
}

/**
 * Sets the cache of the process, which serves every call that has no nearer one, and returns it. The one that it
 * replaces is not closed.
 *
 * @example configureCache({ store: new Keyv(new KeyvRedis(url)) })
 */
export function configureCache(optionsOrCache: CreateCacheOptions | Cache = {}): Cache {
  const cache = isCacheObject(optionsOrCache) ? optionsOrCache : createCache(optionsOrCache as CreateCacheOptions)
  fallbacks.ofProcess = cache as CacheObject
  return cache
}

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
  ofObjects.set(target, checkCache(cache, 'useCache: the second argument'))
  return target
}

/** The cache that serves an object: its own, else its container's, else the process's. */
export function getCache(target?: object): Cache {
  return findCache(target)
}
