import { WrapError } from '@wrap/core'
import { isProxy } from './kinds.js'

/**
 * Says how a result can be kept: as it is, as a promise to be watched, or for the reason given, not at all. Asking has
 * no effect on it. Calling `then` on a query builder, for one, would send its query.
 */
export function classify(result: unknown): 'value' | 'promise' | WrapError {
  if (typeof result !== 'object' || !result) return 'value'
  try {
    if (result instanceof Promise) return 'promise'
    if ('then' in result && typeof result.then === 'function') {
      if (Object.prototype.toString.call(result) === '[object Promise]') return 'promise'
      return new WrapError(
        'UNSTORABLE_VALUE',
        'a thenable that is no promise may run at each await. Make the method async.',
      )
    }
    // A lazy object would build itself to answer, but its prototype will not.
    const shown = isProxy(result) ? Object(Object.getPrototypeOf(result)) : result
    if ((Symbol.iterator in shown || Symbol.asyncIterator in shown) && typeof shown.next === 'function') {
      return new WrapError('UNSTORABLE_VALUE', 'an iterator can be read only once. Return an array.')
    }
  } catch {
    // A proxy that refuses such questions is neither.
  }
  return 'value'
}
