import type { Token, TypedContainer } from '../containers/container.js'
import { checkMethods } from './check-methods.js'

interface InversifyContainer {
  get(identifier: Token): unknown
  isBound(identifier: Token): boolean
}

/**
 * Lets decorators use an inversify container. Bind a cache as a constant or a singleton: inversify's default scope
 * would make a new one for each call.
 *
 * @example configure({ container: fromInversify(container) })
 */
export function fromInversify(container: InversifyContainer): TypedContainer {
  checkMethods('fromInversify', 'an inversify Container', container, ['get', 'isBound'])
  return {
    get: <Value>(token: Token<Value>) => container.get(token) as Value,
    has: (token) => container.isBound(token),
  }
}
