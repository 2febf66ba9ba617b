export { CACHE, type CreateCacheOptions, configureCache, createCache, getCache, useCache } from './api/create-cache.js'
export { type CurrentLoad, currentLoad } from './api/current-load.js'
export { type Integration, integrate } from './api/integration.js'
export type { CacheOptions, ClassCacheOptions } from './calls/options.js'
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
export type { CacheEvents, CacheStats } from './engine/events.js'
