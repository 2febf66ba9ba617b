import type { Token, TypedContainer } from '../containers/container.js'
import { unknownToken } from '../containers/token-errors.js'
import { WrapError } from '../errors/wrap-error.js'
import { checkMethods } from './check-methods.js'

interface AwilixContainer {
  resolve(name: string | symbol): unknown
  hasRegistration(name: string | symbol): boolean
}

/**
 * Lets decorators use an awilix container or scope. Its tokens are strings and symbols, never classes.
 *
 * @example configure({ container: fromAwilix(container) })
 */
export function fromAwilix(container: AwilixContainer): TypedContainer {
  checkMethods('fromAwilix', 'an awilix container', container, ['resolve', 'hasRegistration'])
  return {
    get<Value>(token: Token<Value>): Value {
      if (typeof token === 'function') {
        // Not looked up by its name, which two classes may share and a build may change.
        throw new WrapError(
          'UNKNOWN_TOKEN',
          `awilix has no class tokens, so it has nothing for ${token.name}. Ask for the string or symbol that it is registered under.`,
        )
      }
      // awilix makes up answers for some names that nobody registered, such as 'toJSON'.
      if (!container.hasRegistration(token)) throw unknownToken(token)
      return container.resolve(token) as Value
    },
    has: (token) => typeof token !== 'function' && container.hasRegistration(token),
  }
}
