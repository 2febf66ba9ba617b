// Its decorator keeps a Map for each object. A hash function is quicker than `true`, which maps and joins the arguments.
import { Memoize } from 'typescript-memoize'
import type { ClassWith, Memoizer } from '../memoizer.js'
import { type Filter, ofFilter, ofPair, ofPrimitive, ofUser, type User } from '../methods.js'

/** Does what the compiler emits under `experimentalDecorators`, the only mode that the library supports. */
function decorate<Args extends unknown[]>(method: (...args: Args) => number, hash?: (...args: Args) => unknown) {
  class Decorated {}
  const descriptor = { value: method, writable: true, configurable: true }
  Memoize(hash)(Decorated.prototype, 'get', descriptor)
  Object.defineProperty(Decorated.prototype, 'get', descriptor)
  return Decorated as ClassWith<Args>
}

export const byPrimitive: Memoizer['byPrimitive'] = () => decorate(ofPrimitive)

export const byPath: Memoizer['byPath'] = () => decorate(ofUser, (user: User) => user.id)

export const byPair: Memoizer['byPair'] = () => decorate(ofPair, (id: number, currency: string) => `${id}:${currency}`)

export const byContent: Memoizer['byContent'] = () => decorate(ofFilter, (filter: Filter) => JSON.stringify(filter))
