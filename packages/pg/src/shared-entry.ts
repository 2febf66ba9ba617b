import type { Cache } from '@wrap/cache'

/**
 * Gives a text that all processes on a cache's store agree on. It peeks first, so that it counts as no hit, and where
 * the cache's `keySpecifier` throws outside a request, each call just loads.
 */
export function sharedEntry(
  cache: Cache,
  key: string,
  tags: string[],
  load: () => string | Promise<string>,
): Promise<string> {
  const options = { tags, ttl: Number.POSITIVE_INFINITY, verify: 0 }
  return cache.peek<string>(key, options).then((found) => found?.value ?? cache.remember(key, load, options), load)
}
