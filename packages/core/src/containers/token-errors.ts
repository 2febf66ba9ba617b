import { describe, WrapError } from '../errors/wrap-error.js'
import type { Token } from './container.js'

export function nameOfToken(token: Token): string {
  return typeof token === 'function' ? token.name : describe(token)
}

export function unknownToken(token: Token): WrapError {
  const name = nameOfToken(token)
  return new WrapError(
    'UNKNOWN_TOKEN',
    `The container has nothing for ${name}. Register it first, for instance with container.value(${name}, …).`,
  )
}

/** A token that is `undefined` usually comes from an import cycle, and is best caught where it is registered. */
export function checkToken(received: unknown): void {
  if (['function', 'string', 'symbol'].includes(typeof received)) return
  throw new WrapError('INVALID_ARGUMENT', 'A token must be a class, a string or the result of token(name).', {
    received,
  })
}
