import type { Token, TypedContainer } from '../containers/container.js'
import { checkMethods } from './check-methods.js'

/** The tokens are `unknown` because tsyringe's own type for them leaves out abstract classes. */
interface TsyringeContainer {
  resolve(token: unknown): unknown
  isRegistered(token: unknown, recursive: boolean): boolean
}

/**
 * Lets decorators use a tsyringe container, and its parents. As in tsyringe, a class that is not registered is
 * constructed anew each time it is asked for.
 *
 * @example configure({ container: fromTsyringe(container) })
 */
export function fromTsyringe(container: TsyringeContainer): TypedContainer {
  checkMethods('fromTsyringe', 'a tsyringe container', container, ['resolve', 'isRegistered'])
  return {
    get: <Value>(token: Token<Value>) => container.resolve(token) as Value,
    has: (token) => container.isRegistered(token, true),
  }
}
