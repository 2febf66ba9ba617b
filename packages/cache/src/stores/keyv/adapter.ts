import { processWide } from '../../process-wide.js'
import { hashed, randomId } from '../remote/store-keys.js'

/** The part of Keyv 5 and 6 that the cache uses. */
export interface KeyvLike {
  get(key: string): Promise<unknown>
  getMany(keys: string[]): Promise<unknown[]>
  set(key: string, value: unknown, ttl?: number): Promise<boolean>
  delete(key: string): Promise<boolean>
  on(event: 'error', listener: (error: unknown) => void): unknown
}

/**
 * Keyv 6 expires by the writer's clock. If that is behind, a short-lived record is gone at once, so later ones last.
 */
const TOMBSTONE_TTLS = [30_000, 86_400_000, 86_400_000]

/** Keyv does not say which call an error is of, and a full store refuses each probe that is sent meanwhile. */
const READS_FOR_ABSENCE = 5

/** Those that a Keyv has emitted. */
interface Errors {
  count: number
  last?: unknown
}

const errorsOf = /* @__PURE__ */ processWide('errors of Keyv', () => new WeakMap<KeyvLike, Errors>())

/**
 * Reads and writes on any Keyv, whose failures are rejections. By default Keyv hides them: a failed read looks like a miss,
 * a failed delete like "absent", and a failed write may return `true`. So a write that matters counts only once it has been
 * read back.
 */
export class Adapter {
  readonly #keyv: KeyvLike
  readonly #errors: Errors

  constructor(keyv: KeyvLike) {
    this.#keyv = fitToMemcached(keyv)
    this.#errors = errorsOf.get(keyv) ?? watchErrors(keyv)
  }

  async getMany(keys: readonly string[]): Promise<readonly unknown[]> {
    const errorsBefore = this.#errors.count
    let values: readonly unknown[]
    try {
      values = await this.#keyv.getMany([...keys])
    } catch (error) {
      // In Keyv 5, one corrupt value rejects them all.
      values = await Promise.all(keys.map((key) => this.#keyv.get(key).catch(() => undefined)))
      if (!isCorruption(error) && values.every(isAbsent)) throw error
    }
    const failed = this.#errors.count > errorsBefore && !isCorruption(this.#errors.last)
    if (failed && values.every(isAbsent)) throw this.#errors.last
    return values
  }

  async set(key: string, value: unknown, ttl: number): Promise<void> {
    const errorsBefore = this.#errors.count
    // To Keyv, 0 means no expiry, whatever its own default is.
    const written = await this.#keyv.set(key, value, ttl === Infinity ? 0 : ttl)
    if (!written) throw this.#failure(errorsBefore)
    if (this.#errors.count > errorsBefore && !isCorruption(this.#errors.last)) await this.#readBack(key, errorsBefore)
  }

  /**
   * Writes `value`, and returns what the store then holds, which must differ from `seen`.
   *
   * @param afterWrite Is run, and waited for, once the write can be repeated no more.
   */
  async swap(
    key: string,
    seen: unknown,
    value: string,
    ttl: number,
    afterWrite?: () => Promise<void>,
  ): Promise<unknown> {
    const errorsBefore = this.#errors.count
    await this.set(key, value, ttl)
    const [current] = await Promise.all([this.#readBack(key, errorsBefore), afterWrite?.()])
    if (current === seen) throw this.#failure(errorsBefore)
    return current
  }

  /** @param witnesses Keys that are likely to be there. */
  async destroyJournal(key: string, witnesses: readonly string[]): Promise<void> {
    try {
      await this.destroy(key)
    } catch (failure) {
      if (!(await this.#isAbsent(key, witnesses))) throw failure
    }
  }

  /**
   * Overwrites the token with a tombstone. That is confirmed by reading the tombstone back or, since other processes
   * may be overwriting it too, by reading two different values one after the other: a token in use is never written again.
   */
  async destroy(key: string): Promise<void> {
    let failure: unknown
    let previous: unknown
    for (const ttl of TOMBSTONE_TTLS) {
      const tombstone = `invalidated ${randomId()}`
      try {
        const current = await this.swap(key, previous, tombstone, ttl)
        if (current === tombstone || previous !== undefined) return
        previous = current
      } catch (error) {
        failure = error
      }
    }
    // A store that is full takes no writes, but still deletes.
    if (!(await this.#keyv.delete(key))) throw failure
  }

  /**
   * A full store often has no journal to delete, and must still invalidate. A failed read looks like absence too, so it
   * counts only if the same read finds one of `witnesses`, and Keyv reports no error meanwhile.
   */
  async #isAbsent(key: string, witnesses: readonly string[]): Promise<boolean> {
    for (let read = 0; read < READS_FOR_ABSENCE; read++) {
      const errorsBefore = this.#errors.count
      const [value, ...others] = await this.#keyv.getMany([key, ...witnesses])
      if (this.#errors.count === errorsBefore) return isAbsent(value) && !others.every(isAbsent)
    }
    return false
  }

  async #readBack(key: string, errorsBefore: number): Promise<unknown> {
    const current = await this.#keyv.get(key)
    if (isAbsent(current)) throw this.#failure(errorsBefore)
    return current
  }

  #failure(errorsBefore: number): unknown {
    return this.#errors.count > errorsBefore ? this.#errors.last : new Error('a write had no effect')
  }
}

/** The listener stays for good: without one, Keyv 6 crashes the process when its connection drops. */
function watchErrors(keyv: KeyvLike): Errors {
  const errors: Errors = { count: 0 }
  keyv.on('error', (error) => Object.assign(errors, { count: errors.count + 1, last: error }))
  errorsOf.set(keyv, errors)
  return errors
}

function isAbsent(value: unknown): boolean {
  return value === undefined || value === null
}

function isCorruption(error: unknown): boolean {
  return error instanceof SyntaxError
}

const MOST_KEY_BYTES = 250
/** Memcached takes a longer time for a date. */
const LONGEST_TTL = 30 * 86_400_000
/** The adapter rounds down to seconds, with 0 for no expiry, and Memcached's clock may tick at once. */
const ROUNDING = 2000

interface MemcachedAdapter {
  readonly client?: { readonly servers?: unknown }
  /** Adds the adapter's own prefix. */
  formatKey?(key: string): string
}

interface KeyvWithAdapter extends KeyvLike {
  readonly store?: MemcachedAdapter
  readonly namespace?: string
  readonly useKeyPrefix?: boolean
}

/** Keeps keys and lifetimes within what Memcached takes. A Keyv over anything else is returned as it is. */
function fitToMemcached(keyv: KeyvWithAdapter): KeyvLike {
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
