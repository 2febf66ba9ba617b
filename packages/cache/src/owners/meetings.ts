import type { CacheObject } from '../cache/cache-object.js'
import { processWide } from '../process-wide.js'
import { ApartMark } from './apart-mark.js'
import { classOf } from './class-traits.js'
import { identityOf } from './field.js'
import { type Provided, providers } from './providers.js'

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
    if (!this.#byClass.has(type)) this.#byClass.set(type, new Group())
    return this.#byClass.get(type) as Group
  }

  /** A singleton that is not the first of its class here is another application's. */
  providedLike(object: object): Provided {
    const provided = providers.of?.(object) ?? []
    if (provided.length !== 1 || provided[0] !== object) return provided
    const type = classOf(object)
    if (!this.#singletons.has(type)) this.#singletons.set(type, identityOf(object))
    return this.#singletons.get(type) === identityOf(object) ? provided : 'for each use'
  }

  /** Classes from one factory have the same source, and differ only in their closures. */
  classesWith(source: string): Group {
    if (!this.#bySource.has(source)) this.#bySource.set(source, new Group())
    return this.#bySource.get(source) as Group
  }

  /** Without a store there is no other process to tell. */
  markFor(kindOfKey: string): ApartMark | undefined {
    const { backend } = this.cache.engine
    if (!backend.isInProcess && !this.#marks.has(kindOfKey))
      this.#marks.set(kindOfKey, new ApartMark(backend, kindOfKey))
    return this.#marks.get(kindOfKey)
  }
}

const meetings = /* @__PURE__ */ processWide('meetings', () => new WeakMap<CacheObject, Meetings>())

export function meetingsOf(cache: CacheObject): Meetings {
  if (!meetings.has(cache)) meetings.set(cache, new Meetings(cache))
  return meetings.get(cache) as Meetings
}
