import { hashed } from '../remote/store-keys.js'
import type { KeyvLike } from './keyv.js'

const MOST_KEY_BYTES = 250
/** Memcached takes a longer time for a date. */
const LONGEST_TTL = 30 * 86_400_000
/** The adapter rounds down to seconds, with 0 for no expiry, and Memcached's clock may tick at once. */
const ROUNDING = 2000

interface Adapter {
  readonly client?: { readonly servers?: unknown }
  /** Adds the adapter's own prefix. */
  formatKey?(key: string): string
}

interface KeyvWithAdapter extends KeyvLike {
  readonly store?: Adapter
  readonly namespace?: string
  readonly useKeyPrefix?: boolean
}

/** Keeps keys and lifetimes within what Memcached takes. A Keyv over anything else is returned as it is. */
export function fitToMemcached(keyv: KeyvWithAdapter): KeyvLike {
  const { store } = keyv
  if (!store?.formatKey || !Array.isArray(store.client?.servers)) return keyv

  function fitKey(key: string): string {
    const sent = store?.formatKey?.(keyv.useKeyPrefix && keyv.namespace ? `${keyv.namespace}:${key}` : key)
    // The adapter trims a key, which would make it another's.
    const fits = new TextEncoder().encode(sent).length <= MOST_KEY_BYTES && key === key.trimEnd()
    return fits ? key : `@wrap:${hashed(key)}`
  }
  // The adapter gives a miss as an expired record. Keyv then deletes the key, and with it whatever was written meanwhile.
  const keep = async (): Promise<boolean> => false
  const reader: KeyvLike = Object.assign(Object.create(keyv), { delete: keep, deleteMany: keep })
  return {
    get: (key) => reader.get(fitKey(key)),
    getMany: (keys) => reader.getMany(keys.map(fitKey)),
    set: (key, value, ttl) => keyv.set(fitKey(key), value, ttl && ttl + ROUNDING <= LONGEST_TTL ? ttl + ROUNDING : 0),
    delete: (key) => keyv.delete(fitKey(key)),
    on: (event, listener) => keyv.on(event, listener),
  }
}
