import type { Filter, User } from './methods.js'

export type ClassWith<Args extends unknown[]> = new () => { get(...args: Args): number }

/**
 * What a module in `libraries/` exports, as far as its cases need. Each function defines a class whose method has a
 * cache for each object. They are functions so that a process holds no decorated method but those that it calls.
 */
export interface Memoizer {
  byPrimitive(): ClassWith<[id: number | string]>
  byPath(): ClassWith<[user: User]>
  byPair(): ClassWith<[id: number, currency: string]>
  byContent(): ClassWith<[filter: Filter]>
  bounded(maxSize: number): ClassWith<[id: number]>
  /** Wraps the method and caches nothing. */
  passThrough(): ClassWith<[id: number]>
}
