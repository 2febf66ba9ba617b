// It searches a list, newest first, so it is made for a few keys, and no option changes that. It keeps one result unless
// given a `maxSize`. Each step of the search is cheapest with a comparison written for the key.
import { memoize } from 'micro-memoize'
import type { Memoizer } from '../memoizer.js'
import { type Filter, ofFilter, ofPair, ofPrimitive, ofUser, type User } from '../methods.js'

const ALL = Number.MAX_SAFE_INTEGER

const sameFirst = (a: unknown[], b: unknown[]): boolean => a[0] === b[0]
const samePair = (a: unknown[], b: unknown[]): boolean => a[0] === b[0] && a[1] === b[1]
const sameUser = (a: unknown[], b: unknown[]): boolean => (a[0] as User).id === (b[0] as User).id

function sameFilter(first: unknown[], second: unknown[]): boolean {
  const a = first[0] as Filter
  const b = second[0] as Filter
  return a.page === b.page && a.sort === b.sort && a.inStock === b.inStock
}

export const byPrimitive: Memoizer['byPrimitive'] = () =>
  class {
    readonly get = memoize(ofPrimitive, { maxSize: ALL, isKeyEqual: sameFirst })
  }

export const byPath: Memoizer['byPath'] = () =>
  class {
    readonly get = memoize(ofUser, { maxSize: ALL, isKeyEqual: sameUser })
  }

export const byPair: Memoizer['byPair'] = () =>
  class {
    readonly get = memoize(ofPair, { maxSize: ALL, isKeyEqual: samePair })
  }

export const byContent: Memoizer['byContent'] = () =>
  class {
    readonly get = memoize(ofFilter, { maxSize: ALL, isKeyEqual: sameFilter })
  }

export const bounded: Memoizer['bounded'] = (maxSize) =>
  class {
    readonly get = memoize(ofPrimitive, { maxSize, isKeyEqual: sameFirst })
  }
