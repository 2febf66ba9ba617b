import { WrapError } from '../errors/wrap-error.js'
import type { Container, Token, TypedContainer } from './container.js'
import { SimpleContainer } from './create-container.js'
import { unknownToken } from './token-errors.js'

/** Checks a user's container, and makes an unknown token an error where it would be `undefined`, as with a `Map`. */
export function adoptContainer(subject: string, container: Container | undefined): TypedContainer | undefined {
  if (container === undefined || container instanceof SimpleContainer) return container
  if (typeof container?.get !== 'function' || typeof container.has !== 'function') {
    throw new WrapError(
      'INVALID_OPTION',
      `${subject}: container must have get(token) and has(token). Use createContainer(), a Map, or an adapter from @wrap/core/adapters.`,
      { received: container },
    )
  }
  return {
    has: (token) => container.has(token),
    get<Value>(token: Token<Value>): Value {
      // `get` goes first: some containers build classes that `has` denies.
      const value = container.get(token)
      if (value === undefined && !container.has(token)) throw unknownToken(token)
      return value as Value
    },
  }
}
