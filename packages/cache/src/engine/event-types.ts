import type { WrapError } from '@wrap/core'
import type { Invalidation } from '../keys/key.js'

export interface CallEvent {
  /** The key's text, as `invalidate` takes it. */
  readonly key: string
  /** What was called: `'Users.getUser'`, or `'remember'`. */
  readonly source: string
}

/** `miss`: a caller needs the result. `refresh`: it replaces a stale one. `verify`: it is only compared with a hit. */
export type LoadReason = 'miss' | 'refresh' | 'verify'

export interface LoadEvent extends CallEvent {
  readonly reason: LoadReason
  /** How long the method took, in milliseconds. */
  readonly duration: number
  /** Whether the store took the result. */
  readonly stored: boolean
}

/**
 * `disabled`: the cache is turned off or closed. `transaction`: the call was made in one. `when`: that option was false.
 * `unkeyable`: the key could not be made. `recursion`: a load of the same entry made the call. `verify`: a check made it.
 * `write`: a write made the call, and will invalidate its entry.
 */
export type BypassReason = 'disabled' | 'transaction' | 'when' | 'unkeyable' | 'recursion' | 'verify' | 'write'

export interface BypassEvent {
  readonly source: string
  readonly reason: BypassReason
}

export interface MismatchEvent extends CallEvent {
  /** Where the two results first differ, such as `'result.lines[0].price'`. */
  readonly path: string
}

export interface CacheEvents {
  /** A call was served a fresh entry. */
  hit: CallEvent
  /** A call found no entry to serve, and ran its method or shared another call's load. So does each while the store is down. */
  miss: CallEvent
  /** A call was served an entry past its `ttl`. After a failed load, this follows the call's `miss`. */
  stale: CallEvent
  /** A cached read ran without the cache. */
  bypass: BypassEvent
  /** A method that was run for an entry has ended, either way. */
  load: LoadEvent
  /** An invalidation was confirmed. */
  invalidate: Invalidation
  /** `verify` found that a hit differs from what its method returns now. With no listener, this is a warning. */
  mismatch: MismatchEvent
  /** The store, an invalidation or a background refresh failed. With no listener, this is a warning. */
  error: WrapError
}

/** Counts since the cache was created. All but `loads` count the events of the same name. */
export interface CacheStats {
  hits: number
  misses: number
  stale: number
  /** Methods that were run to fill an entry. */
  loads: number
  invalidations: number
  errors: number
}
