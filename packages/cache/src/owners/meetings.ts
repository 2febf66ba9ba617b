import type { CacheObject } from '../api/cache-object.js'
import type { Store } from '../engine/store.js'
import { OBJECTS_TAG, tagName } from '../keys/key.js'
import { getOrInsert } from '../keys/maps.js'
import { processWide } from '../process-wide.js'
import { identityOf } from './look.js'
import { classOf } from './sharing-rule.js'

/** All the objects of a class that a container keeps, or that it makes them for each request or use. */
export type Provided = readonly object[] | 'for each use'

/** A container's integration sets this, since it knows of objects that no cache has met yet. */
export const providers: { of?: (object: object) => Provided | undefined } = /* @__PURE__ */ processWide(
  'providers',
  () => ({}),
)

/** Objects that would share entries, as one cache has met them. */
export class Group {
  differs = false
  #first: string | number | undefined

  /** @param things What cannot be compared between processes. */
  meet(things: string | number): void {
    this.#first ??= things
    this.differs ||= things !== this.#first
  }
}

/** What one cache knows of the objects that have called it. */
export class Meetings {
  readonly #byClass = new WeakMap<object, Group>()
  readonly #singletons = new WeakMap<object, number>()
  readonly #bySource = new Map<string, Group>()
  readonly #marks = new Map<string, ApartMark>()

  constructor(private readonly cache: CacheObject) {}

  objectsOf(type: object): Group {
    return getOrInsert(this.#byClass, type, () => new Group())
  }

  /** A singleton that is not the first of its class here is another application's. */
  providedLike(object: object): Provided {
    const provided = providers.of?.(object) ?? []
    if (provided.length !== 1 || provided[0] !== object) return provided
    const identity = identityOf(object)
    return getOrInsert(this.#singletons, classOf(object), () => identity) === identity ? provided : 'for each use'
  }

  /** Classes from one factory have the same source, and differ only in their closures. */
  classesWith(source: string): Group {
    return getOrInsert(this.#bySource, source, () => new Group())
  }

  /** Without a store there is no other process to tell. */
  markFor(kindOfKey: string): ApartMark | undefined {
    const { store } = this.cache.engine
    return store.isInProcess ? undefined : getOrInsert(this.#marks, kindOfKey, () => new ApartMark(store, kindOfKey))
  }
}

const meetings = /* @__PURE__ */ processWide('meetings', () => new WeakMap<CacheObject, Meetings>())

export function meetingsOf(cache: CacheObject): Meetings {
  return getOrInsert(meetings, cache, () => new Meetings(cache))
}

const LIFETIME = 24 * 60 * 60 * 1000
/** The store may lose the record, by eviction or a restart. */
const RENEWAL = 1000

/**
 * A record in the store, which says that some process has met two objects that differ and would share a kind of key.
 *
 * Entries that such objects share have its tag. A process writes the record and then invalidates the tag. A load makes its
 * claim and then reads the record. So each shared entry is either ended or not stored, and a hit reads no record.
 */
export class ApartMark {
  readonly tag: string
  /** Set once the record has been found, which holds for the life of the cache. */
  differs = false
  readonly #name: string
  /** While the tag has this token, the record is known to be absent. */
  #absentUnder: unknown
  #writing: { readonly done: Promise<boolean>; readonly since: number } | undefined

  constructor(
    private readonly store: Store,
    kindOfKey: string,
  ) {
    this.tag = OBJECTS_TAG + kindOfKey
    this.#name = `apart:${kindOfKey}`
  }

  /** Whether a load under this token of the tag may store a shared entry. Gives nothing if that is known. Never rejects. */
  allowsSharing(token: unknown): Promise<boolean> | undefined {
    return token !== undefined && token === this.#absentUnder ? undefined : this.#read(token).catch(() => false)
  }

  /** Says whether the store has it. Never rejects. */
  write(): Promise<boolean> {
    if (!this.#writing || performance.now() - this.#writing.since > RENEWAL)
      this.#writing = { done: this.#writeNow(!this.#writing), since: performance.now() }
    return this.#writing.done
  }

  async #read(token: unknown): Promise<boolean> {
    const [record] = await this.store.readRecords([this.#name])
    if (record === undefined) this.#absentUnder = token
    else this.differs = true
    return record === undefined
  }

  async #writeNow(isFirst: boolean): Promise<boolean> {
    try {
      const [record] = isFirst ? [] : await this.store.readRecords([this.#name])
      await this.store.writeRecord(this.#name, '1', LIFETIME)
      if (record === undefined) await this.store.invalidate([tagName(this.tag)], 'unless it hangs')
      return true
    } catch {
      // The store has reported its failure, and the next load tries again.
      this.#writing = undefined
      return false
    }
  }
}
