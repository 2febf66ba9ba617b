import { WrapError, warn } from '@wrap/core'
import { type Invalidation, type Key, type KeysAndTags, keysAndTagsOf } from '../keys/key.js'
import type { Source } from './policy.js'
import type { Reading } from './store.js'

export interface CallEvent {
  /** The key's text, as `invalidate` takes it. */
  readonly key: string
  /** What was called: `'Users.getUser'`, or `'remember'`. */
  readonly source: string
}

export interface MissEvent extends CallEvent {
  /** `absent` also stands for an entry of which the store has kept no trace. */
  readonly cause: 'absent' | 'expired' | 'invalidated'
  /** What has invalidated the entry, as far as that is known at no further round trip. `clear` names nothing. */
  readonly invalidatedBy?: KeysAndTags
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
  miss: MissEvent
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

type Listener = (event: never) => unknown
type Log = (format: string, ...values: unknown[]) => void

/** Counts what happens in one cache, and tells its listeners. */
export class Events {
  readonly label = 'cache'
  readonly stats: CacheStats = { hits: 0, misses: 0, stale: 0, loads: 0, invalidations: 0, errors: 0 }
  /** Present under `NODE_DEBUG=wrap`. */
  readonly log: Log | undefined
  /** A list is replaced and never changed, so a listener may unsubscribe while it is being called. */
  readonly #listeners: Record<keyof CacheEvents, readonly Listener[]> = {
    hit: [],
    miss: [],
    stale: [],
    invalidate: [],
    error: [],
    bypass: [],
    load: [],
    mismatch: [],
  }

  constructor() {
    const log = globalThis.process?.getBuiltinModule?.('node:util')?.debuglog?.('wrap')
    this.log = log?.enabled ? log : undefined
    if (this.log) logEach(this, this.log)
  }

  on<Name extends keyof CacheEvents>(name: Name, listener: (event: CacheEvents[Name]) => unknown): () => void {
    if (!Object.hasOwn(this.#listeners, name) || typeof listener !== 'function') {
      const names = Object.keys(this.#listeners).join(', ')
      throw new WrapError('INVALID_ARGUMENT', `on takes one of ${names}, and a function.`, {
        received: [name, listener],
      })
    }
    const subscription: Listener = (event) => listener(event)
    this.#listeners[name] = [...this.#listeners[name], subscription]
    return () => {
      this.#listeners[name] = this.#listeners[name].filter((other) => other !== subscription)
    }
  }

  isHeard(name: keyof CacheEvents): boolean {
    return this.#listeners[name].length > 0
  }

  hit(key: Key, source: Source): void {
    this.stats.hits++
    if (this.#listeners.hit.length) this.emit('hit', { key: key.text, source: source.label })
  }

  miss(key: string, source: Source, reading: Reading): void {
    this.stats.misses++
    if (this.#listeners.miss.length) this.emit('miss', { key, source: source.label, ...causeOf(reading) })
  }

  stale(key: string, source: Source): void {
    this.stats.stale++
    this.emit('stale', { key, source: source.label })
  }

  bypassed(source: Source, reason: BypassReason): void {
    if (this.#listeners.bypass.length) this.emit('bypass', { source: source.label, reason })
  }

  invalidated(invalidation: Invalidation): void {
    this.stats.invalidations++
    this.emit('invalidate', invalidation)
  }

  failed(error: WrapError, source: Source = this): void {
    this.stats.errors++
    if (!this.#listeners.error.length) warn(source, error, "Listen with cache.on('error') to hear of each failure.")
    else if (source === this) this.emit('error', error)
    else this.emit('error', new WrapError(error.code, `${source.label}: ${error.message}`, { cause: error.cause }))
  }

  emit<Name extends keyof CacheEvents>(name: Name, event: CacheEvents[Name]): void {
    for (const listener of this.#listeners[name]) {
      const deliver = async (): Promise<unknown> => listener(event as never)
      deliver().catch((error) => warn(this, error, `It was a listener for '${name}'.`))
    }
  }
}

function causeOf(reading: Reading): Pick<MissEvent, 'cause' | 'invalidatedBy'> {
  const names = reading.fate?.()
  if (names?.length) return { cause: 'invalidated', invalidatedBy: keysAndTagsOf(names) }
  return { cause: names || (reading.entry?.freshUntil ?? Infinity) <= Date.now() ? 'expired' : 'absent' }
}

/** Prints a line for each call, load and invalidation. Texts are quoted, to stay on that line. */
function logEach(events: Events, log: Log): void {
  for (const name of ['hit', 'miss', 'stale'] as const)
    events.on(name, ({ key, source }) => log('%s %s %j', name, source, key))
  events.on('bypass', ({ source, reason }) => log('bypass %s: %s', source, reason))
  events.on('load', ({ key, source, reason, duration, stored }) =>
    log('load %s %j: %s, %s ms, %s', source, key, reason, duration.toFixed(1), stored ? 'stored' : 'not stored'),
  )
  events.on('invalidate', ({ keys, tags, all }) => (all ? log('clear') : log('invalidate keys %j tags %j', keys, tags)))
}
