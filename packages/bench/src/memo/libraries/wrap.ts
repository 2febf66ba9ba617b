import { Memo, Memoize } from '@wrap/memo'
import type { Memoizer } from '../memoizer.js'
import { type Filter, ofFilter, ofPair, ofPrimitive, ofUser, type User } from '../methods.js'
import { PassThrough } from '../pass-through-decorator.js'

export const byPrimitive: Memoizer['byPrimitive'] = () =>
  class {
    @Memo(['id'])
    get(id: number | string): number {
      return ofPrimitive(id)
    }
  }

export const byPath: Memoizer['byPath'] = () =>
  class {
    @Memo(['user.id'])
    get(user: User): number {
      return ofUser(user)
    }
  }

export const byPair: Memoizer['byPair'] = () =>
  class {
    @Memo(['id', 'currency'])
    get(id: number, currency: string): number {
      return ofPair(id, currency)
    }
  }

export const byContent: Memoizer['byContent'] = () =>
  class {
    @Memoize()
    get(filter: Filter): number {
      return ofFilter(filter)
    }
  }

export const bounded: Memoizer['bounded'] = (maxSize) =>
  class {
    @Memo(['id'], { maxSize })
    get(id: number): number {
      return ofPrimitive(id)
    }
  }

export const passThrough: Memoizer['passThrough'] = () =>
  class {
    @PassThrough()
    get(id: number): number {
      return ofPrimitive(id)
    }
  }
