// `get` and `set` in the method are quicker than its `memo`, which reads options at each call. With `max` and no `ttl`
// or sizes, as its README advises for speed, it allocates its arrays at once and never reads the clock.
import { LRUCache } from 'lru-cache'
import type { Memoizer } from '../memoizer.js'
import { type Filter, ofFilter, ofPair, ofPrimitive, ofUser, type User } from '../methods.js'

type Key = number | string

/** Just enough for the cases that do not evict. */
const ALL = 1000

function store(cache: LRUCache<Key, number>, key: Key, result: number): number {
  cache.set(key, result)
  return result
}

export const bounded = (max: number): ReturnType<Memoizer['byPrimitive']> =>
  class {
    readonly #cache = new LRUCache<Key, number>({ max })
    get(id: Key): number {
      return this.#cache.get(id) ?? store(this.#cache, id, ofPrimitive(id))
    }
  }

export const byPrimitive: Memoizer['byPrimitive'] = () => bounded(ALL)

export const byPath: Memoizer['byPath'] = () =>
  class {
    readonly #cache = new LRUCache<Key, number>({ max: ALL })
    get(user: User): number {
      return this.#cache.get(user.id) ?? store(this.#cache, user.id, ofUser(user))
    }
  }

export const byPair: Memoizer['byPair'] = () =>
  class {
    readonly #cache = new LRUCache<Key, number>({ max: ALL })
    get(id: number, currency: string): number {
      const key = `${id}:${currency}`
      return this.#cache.get(key) ?? store(this.#cache, key, ofPair(id, currency))
    }
  }

export const byContent: Memoizer['byContent'] = () =>
  class {
    readonly #cache = new LRUCache<Key, number>({ max: ALL })
    get(filter: Filter): number {
      const key = JSON.stringify(filter)
      return this.#cache.get(key) ?? store(this.#cache, key, ofFilter(filter))
    }
  }
