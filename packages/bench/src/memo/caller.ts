import type { Memoizer } from './memoizer.js'
import { answerFor, CURRENCIES, type Filter, SORTS, type User } from './methods.js'

/** Calls one object's method with the arguments for the key of that number. */
export type Call = (key: number) => number

export type Shape = keyof typeof callers

const listOf = <Item>(length: number, item: (key: number) => Item): Item[] =>
  Array.from({ length }, (_, key) => item(key))

/** Arguments are made beforehand, so that a round times the method alone. */
export const callers = {
  number(library: Memoizer): Call {
    const object = new (library.byPrimitive())()
    return (key) => object.get(key)
  },

  string(library: Memoizer, keys: number): Call {
    const object = new (library.byPrimitive())()
    const skus = listOf(keys, (key) => `sku-${key}`)
    return (key) => object.get(skus[key] as string)
  },

  path(library: Memoizer, keys: number): Call {
    const object = new (library.byPath())()
    const users = twice(keys, (id): User => ({ id, name: `User ${id}` }), object)
    return (key) => object.get(users[key] as User)
  },

  pair(library: Memoizer): Call {
    const object = new (library.byPair())()
    return (key) => object.get(key >> 2, CURRENCIES[key & 3] as string)
  },

  content(library: Memoizer, keys: number): Call {
    const object = new (library.byContent())()
    const filterFor = (key: number): Filter => ({
      page: key >> 2,
      sort: SORTS[(key >> 1) & 1] as string,
      inStock: (key & 1) === 1,
    })
    const filters = twice(keys, filterFor, object)
    return (key) => object.get(filters[key] as Filter)
  },

  /** Has room for half of the keys. */
  bounded(library: Memoizer, keys: number): Call {
    const object = new (library.bounded(keys / 2))()
    return (key) => object.get(key)
  },

  passThrough(library: Memoizer): Call {
    const object = new (library.passThrough())()
    return (key) => object.get(key)
  },
}

/** Fills the cache with one set of objects and returns an equal set, so that a hit by identity is not possible. */
function twice<Item>(keys: number, item: (key: number) => Item, object: { get(item: Item): number }): Item[] {
  for (const first of listOf(keys, item)) object.get(first)
  return listOf(keys, item)
}

/**
 * Returns a function that makes the next so many calls and counts the wrong results. Since each result is compared
 * with one read from memory, the compiler can drop neither a call nor the loop.
 */
export function createLoop(call: Call, order: Int32Array): (calls: number) => number {
  const answers = order.map(answerFor)
  const cursor = { at: 0 }
  return (calls) => {
    let { at } = cursor
    let wrong = 0
    for (let made = 0; made < calls; made++) {
      if (call(order[at] as number) !== answers[at]) wrong++
      if (++at === order.length) at = 0
    }
    cursor.at = at
    return wrong
  }
}
