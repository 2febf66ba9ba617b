// The floor: what a programmer would write in each method with no library.
import type { Memoizer } from '../memoizer.js'
import { type Filter, ofFilter, ofPair, ofPrimitive, ofUser, type User } from '../methods.js'
import { wrapByHand } from '../pass-through-by-hand.js'

function store<Key, Value>(map: Map<Key, Value>, key: Key, value: Value): Value {
  map.set(key, value)
  return value
}

export const byPrimitive: Memoizer['byPrimitive'] = () =>
  class {
    readonly #results = new Map<number | string, number>()
    get(id: number | string): number {
      return this.#results.get(id) ?? store(this.#results, id, ofPrimitive(id))
    }
  }

export const byPath: Memoizer['byPath'] = () =>
  class {
    readonly #results = new Map<number, number>()
    get(user: User): number {
      return this.#results.get(user.id) ?? store(this.#results, user.id, ofUser(user))
    }
  }

/** Two look-ups are quicker than building and hashing one string. */
export const byPair: Memoizer['byPair'] = () =>
  class {
    readonly #results = new Map<number, Map<string, number>>()
    get(id: number, currency: string): number {
      const ofId = this.#results.get(id) ?? store(this.#results, id, new Map<string, number>())
      return ofId.get(currency) ?? store(ofId, currency, ofPair(id, currency))
    }
  }

export const byContent: Memoizer['byContent'] = () =>
  class {
    readonly #results = new Map<string, number>()
    get(filter: Filter): number {
      const key = JSON.stringify(filter)
      return this.#results.get(key) ?? store(this.#results, key, ofFilter(filter))
    }
  }

/** A Map keeps its keys in order, so the least recently used is the first. */
export const bounded: Memoizer['bounded'] = (maxSize) =>
  class {
    readonly #results = new Map<number, number>()
    // A new iterator for each eviction would step over all the deleted entries again.
    readonly #oldest = this.#results.keys()
    get(id: number): number {
      const found = this.#results.get(id)
      if (found !== undefined) this.#results.delete(id)
      else if (this.#results.size === maxSize) this.#results.delete(this.#oldest.next().value as number)
      return store(this.#results, id, found ?? ofPrimitive(id))
    }
  }

/** An own property, set in the constructor, is the quickest way to a wrapper for each object. */
export const passThrough: Memoizer['passThrough'] = () =>
  class {
    constructor() {
      this.get = wrapByHand(this.get.bind(this))
    }
    get(id: number): number {
      return ofPrimitive(id)
    }
  }
