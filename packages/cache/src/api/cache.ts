import type { Explanation } from '../diagnostics/explain.js'
import type { CacheEvents, CacheStats } from '../engine/events.js'
import type { EntryOptions } from '../engine/policy.js'

export interface RememberOptions<Result = unknown> extends EntryOptions<Result> {
  /** Plain text, not templates. */
  tags?: readonly (string | number)[] | undefined
  /**
   * Tags that are known only from the result. It is also asked at each hit.
   * @example (products) => products.map((product) => `product-${product.id}`)
   */
  resultTags?: ((result: Result) => readonly (string | number)[]) | undefined
}

/** Keys or tags, one by one or in lists. */
export type Texts = readonly (string | number | readonly (string | number)[])[]

/**
 * A cache, from `createCache`, `createRedisCache` or `getCache`.
 *
 * Once the invalidation of a key or tag has resolved, no new call gets a result that had already begun to load under it,
 * or one that was built from such a result. That holds in every process that can reach the store. An invalidation that
 * the store did not confirm rejects. It is then retried, and until it lands this cache does not serve what it covers.
 */
export interface Cache {
  /**
   * Returns the result under `key`, running `load` if there is none.
   *
   * @example await cache.remember('rates', () => loadRates(), { ttl: '1m', tags: ['rates'] })
   */
  remember<Result>(
    key: string | number,
    load: () => Result,
    options?: RememberOptions<Awaited<Result>>,
  ): Promise<Awaited<Result>>
  /**
   * Gives `{ value }` if `remember` has a fresh entry under `key`, and else `undefined`. It never loads, and counts as no
   * hit or miss. For a decorated method's entries, use `cacheOf`.
   *
   * @param options As for `remember`. An entry is found only with its `tags`, `version` and `serialize`.
   * @example const rates = (await cache.peek<Rates>('rates', { tags: ['rates'] }))?.value
   */
  peek<Result = unknown>(
    key: string | number,
    options?: RememberOptions<Result>,
  ): Promise<{ value: Result } | undefined>
  /**
   * Invalidates `key` and stores `value` there for `remember`, as if it had been loaded now. Rejects as `invalidate` does.
   *
   * @example await cache.set('rates', rates, { ttl: '1m', tags: ['rates'] })
   */
  set<Result>(key: string | number, value: Result, options?: RememberOptions<NoInfer<Result>>): Promise<void>
  /** Says what state `remember`'s entry under `key` is in, and what it depends on. It takes `options` as `peek` does. */
  explain<Result = unknown>(key: string | number, options?: RememberOptions<Result>): Promise<Explanation>
  /**
   * Invalidates the entries whose key has exactly this text, under every `keySpecifier` value.
   *
   * @example await cache.invalidate('user:7', 'user:profile:7')
   */
  invalidate(...keys: Texts): Promise<void>
  /** Invalidates the entries that have any of these tags. The cost does not depend on how many there are. */
  invalidateTag(...tags: Texts): Promise<void>
  /** Invalidates every entry of this cache's namespace, and touches nothing else in the store. */
  clear(): Promise<void>
  stats(): CacheStats
  /** @returns A function that unsubscribes. */
  on<Name extends keyof CacheEvents>(name: Name, listener: (event: CacheEvents[Name]) => unknown): () => void
  /**
   * Resolves when the work that no caller waits for is done: refreshes, checks and the storing of results. An invalidation that has
   * failed gets one more try. It is for tests, and for hosts that freeze a process once it has answered.
   *
   * @example context.waitUntil(cache.idle())
   */
  idle(): Promise<void>
  /**
   * Closes what the cache opened, but not a store that it was given. Afterwards calls run uncached, and a write still
   * makes one attempt to invalidate.
   */
  close(): Promise<void>
}
