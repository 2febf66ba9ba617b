import { WrapError, warn } from '@wrap/core'
import { isCacheObject } from '../cache/cache-object.js'
import { getProcessCache } from '../cache/find-cache.js'
import { processWide } from '../process-wide.js'

/** The applications that use each cache. One whose set is empty has been closed. */
const holdersOf = /* @__PURE__ */ processWide('holders of caches', () => new WeakMap<object, Set<symbol>>())

/** Returns a function that lets go of the cache, and closes it unless another application still holds it. */
export function holdCache(cache: unknown): () => Promise<void> {
  // A test's mock has nothing to close.
  if (!isCacheObject(cache)) return async () => {}
  if (holdersOf.get(cache)?.size === 0) {
    warnOfClosedCache()
    return async () => {}
  }
  const holder = Symbol()
  const holders = holdersOf.get(cache) ?? new Set()
  holdersOf.set(cache, holders.add(holder))
  return async () => {
    holders.delete(holder)
    if (!holders.size) await cache.close()
  }
}

function warnOfClosedCache(): void {
  const problem = new WrapError(
    'CACHE_CLOSED',
    'an earlier application closed this cache. Give each application its own, with forRootAsync({ useFactory: () => ({ cache: createCache() }) }).',
  )
  warn({ label: 'WrapModule' }, problem, 'Calls run uncached.')
}

/** The module's cache serves in the place of the one from `configureCache`, and has none of that one's options. */
export function refuseIfUsersWouldShare(cache: unknown): void {
  if (!isCacheObject(cache) || cache.hasKeySpecifier || !getProcessCache()?.hasKeySpecifier) return
  throw new WrapError(
    'INVALID_OPTION',
    "WrapModule: configureCache has a keySpecifier, but the module's cache would serve instead, and has none. Users would share entries, so give it to that cache.",
  )
}
