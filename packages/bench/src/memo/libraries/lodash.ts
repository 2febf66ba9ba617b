// A field is the shortest way to a cache for each object. A resolver is lodash's only way to key on more than the first
// argument, and a template is the cheapest that cannot collide, since a number has no colon.
import memoize from 'lodash/memoize.js'
import type { Memoizer } from '../memoizer.js'
import { ofFilter, ofPair, ofPrimitive, ofUser } from '../methods.js'

export const byPrimitive: Memoizer['byPrimitive'] = () =>
  class {
    readonly get = memoize(ofPrimitive)
  }

export const byPath: Memoizer['byPath'] = () =>
  class {
    readonly get = memoize(ofUser, (user) => user.id)
  }

/** Its own cache is quicker than a Map for the other keys, and slower for a short string that was just built. */
export const byPair: Memoizer['byPair'] = () =>
  class {
    readonly get = Object.assign(
      memoize(ofPair, (id, currency) => `${id}:${currency}`),
      { cache: new Map() },
    )
  }

export const byContent: Memoizer['byContent'] = () =>
  class {
    readonly get = memoize(ofFilter, (filter) => JSON.stringify(filter))
  }
