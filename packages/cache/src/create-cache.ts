import { type OptionRule, WrapError } from '@wrap/core'
import { CacheObject, isCacheObject } from './cache/cache-object.js'
import { setProcessCache } from './cache/find-cache.js'
import { type CommonOptions, MAX_BYTES, MAX_SIZE, readSettings } from './cache/options.js'
import type { Cache } from './decorators/cache.js'
import { Events } from './engine/events.js'
import type { KeyvLike } from './keyv/keyv.js'
import { KeyvBackend } from './keyv/keyv-backend.js'
import { boundsOf } from './memory/bounds.js'
import { MemoryBackend } from './memory/memory-backend.js'
import { StoreKeys } from './remote/store-keys.js'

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
  const settings = readSettings(
    'createCache',
    options,
    { store: KEYV, maxSize: MAX_SIZE, maxBytes: MAX_BYTES },
    options?.store ? 'on a store' : 'in memory',
  )
  const { store } = options
  const events = new Events()
  const backend = store
    ? new KeyvBackend(store, new StoreKeys(settings.namespace), settings.classes, events, settings.timeout)
    : new MemoryBackend(boundsOf(options))
  return new CacheObject(backend, events, settings)
}

/**
 * Sets the cache of the process, which serves every call that has no nearer one, and returns it. The one that it
 * replaces is not closed.
 *
 * @example configureCache({ store: new Keyv(new KeyvRedis(url)) })
 */
export function configureCache(optionsOrCache: CreateCacheOptions | Cache = {}): Cache {
  const cache = isCacheObject(optionsOrCache) ? optionsOrCache : createCache(optionsOrCache as CreateCacheOptions)
  setProcessCache(cache as CacheObject)
  return cache
}
