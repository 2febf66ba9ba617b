import { WrapError, warn } from '@wrap/core'
import type { Invalidation } from '../keys/key.js'

export interface CallEvent {
  /** The key's text, as `invalidate` takes it. */
  readonly key: string
  /** What was called: `'Users.getUser'`, or `'remember'`. */
  readonly source: string
}

export interface CacheEvents {
  /** A call was served a fresh entry. */
  hit: CallEvent
  /** A call found no entry to serve, and ran its method or shared another call's load. */
  miss: CallEvent
  /** A call was served an entry past its `ttl`. After a failed load, this follows the call's `miss`. */
  stale: CallEvent
  /** An invalidation was confirmed. */
  invalidate: Invalidation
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

/** Counts what happens in one cache, and tells its listeners. */
export class Events {
  readonly label = 'cache'
  readonly stats: CacheStats = { hits: 0, misses: 0, stale: 0, loads: 0, invalidations: 0, errors: 0 }
  /** A list is replaced and never changed, so a listener may unsubscribe while it is being called. */
  readonly #listeners: Record<keyof CacheEvents, readonly Listener[]> = {
    hit: [],
    miss: [],
    stale: [],
    invalidate: [],
    error: [],
  }

  on(name: keyof CacheEvents, listener: Listener): () => void {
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

  hit(key: string, source: { readonly label: string }): void {
    this.stats.hits++
    if (this.#listeners.hit.length) this.#emit('hit', { key, source: source.label })
  }

  miss(key: string, source: { readonly label: string }): void {
    this.stats.misses++
    this.#emit('miss', { key, source: source.label })
  }

  stale(key: string, source: { readonly label: string }): void {
    this.stats.stale++
    this.#emit('stale', { key, source: source.label })
  }

  invalidated(invalidation: Invalidation): void {
    this.stats.invalidations++
    this.#emit('invalidate', invalidation)
  }

  failed(error: WrapError, source: { readonly label: string } = this): void {
    this.stats.errors++
    if (!this.#listeners.error.length) warn(source, error, "Listen with cache.on('error') to hear of each failure.")
    else if (source === this) this.#emit('error', error)
    else this.#emit('error', new WrapError(error.code, `${source.label}: ${error.message}`, { cause: error.cause }))
  }

  #emit<Name extends keyof CacheEvents>(name: Name, event: CacheEvents[Name]): void {
    for (const listener of this.#listeners[name]) {
      const deliver = async (): Promise<unknown> => listener(event as never)
      deliver().catch((error) => warn(this, error, `It was a listener for '${name}'.`))
    }
  }
}
