// Its README calls `primitive` the fast mode: results are looked up by property, where the default searches a list of
// arguments. It is correct here, since no method mixes 1 and '1'. A `normalizer` gives the same look-up for objects,
// and joins two arguments a little faster than `primitive` does.
import memoizee from 'memoizee'
import type { Memoizer } from '../memoizer.js'
import { ofFilter, ofPair, ofPrimitive, ofUser } from '../methods.js'

export const byPrimitive: Memoizer['byPrimitive'] = () =>
  class {
    readonly get = memoizee(ofPrimitive, { primitive: true })
  }

export const byPath: Memoizer['byPath'] = () =>
  class {
    // The types ask for a string, but a number is used as it is, and is quicker.
    readonly get = memoizee(ofUser, { normalizer: (args) => args[0].id as unknown as string })
  }

export const byPair: Memoizer['byPair'] = () =>
  class {
    readonly get = memoizee(ofPair, { normalizer: (args) => `${args[0]}:${args[1]}` })
  }

export const byContent: Memoizer['byContent'] = () =>
  class {
    readonly get = memoizee(ofFilter, { normalizer: (args) => JSON.stringify(args[0]) })
  }

export const bounded: Memoizer['bounded'] = (max) =>
  class {
    readonly get = memoizee(ofPrimitive, { primitive: true, max })
  }
