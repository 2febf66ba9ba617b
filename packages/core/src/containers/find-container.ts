import { realObject } from '../real-object.js'
import { settings } from '../settings.js'
import type { TypedContainer } from './container.js'
import { currentScope } from './scope.js'

/** What a `DecoratorManager` has tied: containers of objects, and that of the constructor it is running. */
export const tied: { containers?: WeakMap<object, TypedContainer>; constructing?: TypedContainer | undefined } = {}

/** The container that serves `target` right now: its own, else the scope's, else the process's. */
export function findContainer(target?: object): TypedContainer | undefined {
  return (
    (target && tied.containers?.get(realObject(target))) ??
    tied.constructing ??
    currentScope()?.container ??
    settings.container
  )
}
