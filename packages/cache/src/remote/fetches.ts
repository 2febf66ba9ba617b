import { ALL, keyToken, tagToken } from '../keys/key.js'
import { Job } from './batcher.js'
import type { StoreKeys } from './store-keys.js'

/** The read of one record. Its `reply` is `undefined` if the record is absent or cannot be read. */
export class Fetch extends Job {
  /** The record as the store sent it, where that is text. */
  text: unknown = undefined
}

/** The reads of an entry and of its key's token. */
export interface OfSlot {
  readonly record: Fetch
  readonly token: Fetch
  /** Set when several calls have asked, and so get the same record. */
  isShared: boolean
}

/**
 * Lets the calls of a tick read each record once. A read that has been sent is never shared: it may predate a call. Records
 * go by their short names where they can, since making and hashing a store key for each would be a large part of a hit.
 */
export class Fetches {
  #all: Fetch | undefined
  #bySlot = new Map<string, OfSlot>()
  #byTag = new Map<string, Fetch>()
  #byStoreKey = new Map<string, Fetch>()

  constructor(
    private readonly keys: StoreKeys,
    private readonly fetch: (storeKey: string) => Fetch,
  ) {}

  /** The namespace's token. */
  ofAll(): Fetch {
    if (!isWaiting(this.#all)) this.#all = this.#noting(this.fetch(this.keys.token(ALL)))
    return this.#all
  }

  ofSlot(slot: string, text: string): OfSlot {
    const known = this.#bySlot.get(slot)
    if (known && isWaiting(known.record) && isWaiting(known.token)) {
      known.isShared = true
      return known
    }
    const { keys } = this
    const fetches = {
      record: this.fetch(keys.entry(slot)),
      token: this.fetch(keys.token(keyToken(text))),
      isShared: false,
    }
    this.#bySlot.set(slot, fetches)
    return fetches
  }

  ofTag(tag: string): Fetch {
    const known = this.#byTag.get(tag)
    if (isWaiting(known)) return known
    const fetch = this.fetch(this.keys.token(tagToken(tag)))
    this.#byTag.set(tag, fetch)
    return fetch
  }

  of(storeKey: string): Fetch {
    const known = this.#byStoreKey.get(storeKey)
    if (isWaiting(known)) return known
    const fetch = this.#byStoreKey.size ? this.fetch(storeKey) : this.#noting(this.fetch(storeKey))
    this.#byStoreKey.set(storeKey, fetch)
    return fetch
  }

  /** What has been read must not be kept. Forgetting a read that is still waiting only costs a second one. */
  #noting(fetch: Fetch): Fetch {
    void fetch.done.then(this.#forget)
    return fetch
  }

  readonly #forget = (): void => {
    if (!isWaiting(this.#all)) this.#all = undefined
    if (this.#bySlot.size) this.#bySlot = new Map()
    if (this.#byTag.size) this.#byTag = new Map()
    if (this.#byStoreKey.size) this.#byStoreKey = new Map()
  }
}

function isWaiting(fetch: Fetch | undefined): fetch is Fetch {
  return fetch?.hasLeft === false
}
