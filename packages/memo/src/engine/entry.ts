import type { Link, RunTrace } from '@wrap/core/internal'
import type { Key } from '../keys/key.js'
import { WeakResult } from './weak-result.js'

/** A link in the order of expiry. */
export interface Expiry extends Link {
  readonly entry: Entry
  readonly time: number
}

/**
 * A result with what it takes to drop it later. An entry is its own key, and its own link in the order of use. Its
 * fields are only declared, since initializers would double the cost of making one.
 */
export class Entry implements Key, Link {
  declare older: Link
  declare newer: Link
  declare readonly path: Key['path']
  declare readonly name: unknown
  declare readonly result: unknown
  /** Takes the place of `result` if the key names a value by identity. */
  declare readonly weakResult: WeakResult | undefined
  declare expiry: Expiry | undefined
  /** Set while the result is a pending promise: the signals by which its own caller can cancel it. */
  declare pendingSignals: readonly AbortSignal[] | undefined
  /** Set while the result is, or may yet be, built on a cached call. */
  declare trace: RunTrace | undefined
  declare hits: number
  declare isDropped: boolean

  constructor({ path, name, weakKeys }: Key, result: unknown) {
    this.older = this
    this.newer = this
    this.path = path
    this.name = name
    this.result = weakKeys?.length ? undefined : result
    this.weakResult = weakKeys?.length ? new WeakResult(result, weakKeys) : undefined
    this.expiry = undefined
    this.pendingSignals = undefined
    this.trace = undefined
    this.hits = 0
    this.isDropped = false
  }

  get isExpired(): boolean {
    return this.expiry !== undefined && this.expiry.time <= Date.now()
  }
}

/** A table stores a result that stays until it is forgotten as it is, and any other in an entry. */
export function isEntry(stored: unknown): stored is Entry {
  return typeof stored === 'object' && stored instanceof Entry
}

/** Whether what a table stores can be served to any caller at once. */
export function isReady(stored: unknown): boolean {
  if (!isEntry(stored)) return stored !== undefined
  return stored.pendingSignals === undefined && !stored.isExpired
}
