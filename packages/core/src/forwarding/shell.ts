import { INSPECT } from './properties.js'

/**
 * Makes the target of a wrapper's proxy. The real object cannot be that: a proxy must repeat its target's frozen
 * properties, which would leave no way to bind or replace their methods.
 *
 * @param model Decides what no trap can: `typeof` and `Array.isArray`.
 * @param show What `util.inspect` prints. It looks at the target, and past the traps.
 */
export function createShell(model: object, show: () => unknown): object {
  // A bound function can be called and constructed, yet has no fixed `prototype` that the proxy would have to repeat.
  const shell = typeof model === 'function' ? Object.bind(undefined) : Array.isArray(model) ? [] : {}
  return Object.assign(shell, { [INSPECT]: show })
}

/** A proxy may call a property fixed only if it is so on the shell. The one such property is an array's `length`. */
export function fitToShell(shell: object, key: string | symbol, descriptor: PropertyDescriptor): PropertyDescriptor {
  return key === 'length' && Array.isArray(shell)
    ? { value: descriptor.get?.() ?? descriptor.value, writable: true }
    : { ...descriptor, configurable: true }
}
