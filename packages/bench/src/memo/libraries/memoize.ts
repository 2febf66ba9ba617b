// A field holds the function that its decorator would install, less a `bind`. `cacheKey` is its way to key on more than
// the first argument. It reads the clock at each hit, with or without `maxAge`.
import memoize from 'memoize'
import type { Memoizer } from '../memoizer.js'
import { ofFilter, ofPair, ofPrimitive, ofUser } from '../methods.js'

export const byPrimitive: Memoizer['byPrimitive'] = () =>
  class {
    readonly get = memoize(ofPrimitive)
  }

export const byPath: Memoizer['byPath'] = () =>
  class {
    readonly get = memoize(ofUser, { cacheKey: (args) => args[0].id })
  }

export const byPair: Memoizer['byPair'] = () =>
  class {
    readonly get = memoize(ofPair, { cacheKey: (args) => `${args[0]}:${args[1]}` })
  }

export const byContent: Memoizer['byContent'] = () =>
  class {
    readonly get = memoize(ofFilter, { cacheKey: (args) => JSON.stringify(args[0]) })
  }
