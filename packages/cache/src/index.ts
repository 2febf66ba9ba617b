export { type CurrentLoad, currentLoad } from './cache/current-load.js'
export { type Integration, integrate } from './cache/integration.js'
export { CACHE, getCache, useCache } from './choose-cache.js'
export { type CreateCacheOptions, configureCache, createCache } from './create-cache.js'
export {
  AroundTransaction,
  aroundTransaction,
  endCachedReads,
  outsideTransaction,
  type TransactionOptions,
} from './decorators/around-transaction.js'
export { Cache, NoCache } from './decorators/cache.js'
export { CacheEach } from './decorators/cache-each.js'
export { cacheObserver } from './decorators/cache-observer.js'
export { type CacheControl, cacheOf } from './decorators/cache-of.js'
export { CachePut } from './decorators/cache-put.js'
export { cached } from './decorators/cached.js'
export type { CacheOptions, ClassCacheOptions } from './decorators/options.js'
export type { CacheEvents, CacheStats } from './engine/event-types.js'
