import { realObject } from '../real-object.js'
import { settings } from '../settings.js'
import type { Token, TypedContainer } from './container.js'
import { currentScope } from './scope.js'

/** What a `DecoratorManager` has tied: containers of objects, and that of the object it is constructing. */
export const tied: {
  containers?: WeakMap<object, TypedContainer>
  constructing?: ((target: object) => TypedContainer | undefined) | undefined
} = {}

/**
 * The container that serves `target` right now: its own, else the scope's, else the process's.
 *
 * @param token Passes over those that do not have it.
 */
export function findContainer(target?: object, token?: Token): TypedContainer | undefined {
  return (
    ifItHas(token, target && tied.containers?.get(realObject(target))) ??
    ifItHas(token, target && tied.constructing?.(target)) ??
    ifItHas(token, currentScope()?.container) ??
    ifItHas(token, settings.container)
  )
}

function ifItHas(token: Token | undefined, container: TypedContainer | undefined): TypedContainer | undefined {
  return token === undefined || container?.has(token) ? container : undefined
}
