import type { Duration, OptionRule } from '@wrap/core'

/** How results are kept. `@Cache` and `remember` both take these. */
export interface EntryOptions<Result = unknown> {
  /**
   * How long a result is fresh, from when the method's promise fulfils. `0` keeps nothing.
   * @default the cache's defaultTtl, or for ever
   * @example '1h'
   * @example (user) => (user ? '1h' : '10s')
   */
  ttl?: Duration | ((result: Result) => Duration) | undefined
  /**
   * With `true`, a hit deep-equals the miss and each caller has a copy of its own. With `false`, the value goes to the
   * store as it is, so in memory every caller gets the same object. Such a result is not stored while a cached call that
   * the method made is still running, since it may hold that call's promise.
   * @default true
   */
  serialize?: boolean | undefined
  /**
   * A result for which this is true is returned, but not stored.
   * @example (user) => user === null
   */
  unless?: ((result: Result) => unknown) | undefined
  /** For this long past `ttl`, callers get the old result at once, while one refresh runs in the background. */
  staleWhileRevalidate?: Duration | undefined
  /**
   * For this long past `ttl`, callers get the old result when the method fails. The cache then emits `'error'`, unless
   * the caller had aborted for another reason than a timeout.
   */
  staleIfError?: Duration | undefined
  /**
   * With `staleIfError`: a caller that has waited this long for a load gets the old result, and the load goes on.
   * @example '200ms'
   */
  staleIfSlow?: Duration | undefined
  /**
   * In a stale mode: after a load has failed, callers get the old result for this long before one tries again. Each
   * process counts for itself.
   * @default 0
   */
  retryAfter?: Duration | undefined
  /**
   * How long a load may keep other callers waiting. One of them then runs the method, and the rest wait for either. A
   * call that has waited for five loads runs the method itself, and with `0` every call does. Nobody waits for a load whose
   * result could not be copied the last time.
   * @default '10s'
   */
  maxWait?: Duration | undefined
  /**
   * Whether the entry is also invalidated with each cached call that its load makes, at any depth. Methods that share
   * a key should agree on it, since each is served what the other stored.
   * @default true
   */
  inherit?: boolean | undefined
  /**
   * Change it in a deploy that changes the result's shape or `ttl`. Versions have their own entries, and share
   * invalidations.
   * @example 2
   */
  version?: string | number | undefined
  /**
   * The share of hits that are loaded again in the background and compared. A difference is a `'mismatch'` event.
   * @default the cache's verify, or 0
   * @example 0.01
   */
  verify?: number | undefined
}

export const SHARE: OptionRule = [
  'a share from 0 to 1, such as 0.01 for one hit in a hundred',
  (share) => typeof share === 'number' && share >= 0 && share <= 1,
]

export const VERSION: OptionRule = [
  'a number, or a string that is not empty',
  (version) => Number.isFinite(version) || (typeof version === 'string' && version !== ''),
]

export const ENTRY_RULES: Readonly<Record<keyof EntryOptions, OptionRule>> = {
  ttl: 'any',
  serialize: 'boolean',
  unless: 'synchronous function',
  staleWhileRevalidate: 'any',
  staleIfError: 'any',
  staleIfSlow: 'any',
  retryAfter: 'any',
  maxWait: 'any',
  inherit: 'boolean',
  version: VERSION,
  verify: SHARE,
}
