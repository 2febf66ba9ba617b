import { WrapError } from '../errors/wrap-error.js'
import { type Class, checkClass, checkInstance } from '../forwarding/check-arguments.js'
import { forward } from '../forwarding/forward.js'
import { INSPECT } from '../forwarding/properties.js'
import { isObject } from '../is-object.js'

/**
 * Stands in for an object, and builds it at its first use. `instanceof`, `await` and logging are no use. If `build`
 * throws, the next use tries again.
 *
 * Further wrappers do not build it either. Spread, JSON, asking about a field and the controls of its decorators do. It
 * can break a cycle between two constructors.
 *
 * @example const product = lazy(Product, () => buildProduct())
 */
export function lazy<Instance extends object, Built extends Instance = Instance>(
  type: Class<Instance>,
  build: () => Built,
): Built {
  checkClass('lazy', type)
  const subject = `lazy(${type.name})`
  if (typeof build !== 'function') {
    throw new WrapError('INVALID_ARGUMENT', `${subject}: pass a function that builds the object.`, { received: build })
  }

  const isArray = Array.isArray(type.prototype) || Object.prototype.isPrototypeOf.call(Array.prototype, type.prototype)
  const placeholder: object = Object.setPrototypeOf(isArray ? [] : {}, type.prototype)
  let built: object | undefined
  let pendingBuild: (() => Built) | undefined = build

  function inner(): object {
    if (built) return built
    const run = pendingBuild
    if (!run) throw new WrapError('FACTORY_CYCLE', `${subject}: the object is used while being built. Use it later.`)
    // Let go of for good on success, along with all that it has captured.
    pendingBuild = undefined
    try {
      built = checkBuilt(subject, type, run())
      return built
    } finally {
      if (!built) pendingBuild = run
    }
  }

  return forward({
    passesFor: () => built ?? placeholder,
    inner,
    parts: () => [inner()],
    ownerOf(key, existenceOnly) {
      if (built) return built
      // The class can tell that a member exists, but not its value.
      if (key in placeholder) return existenceOnly ? placeholder : inner()
      // `await` and `console.log` ask every object for these.
      return key === 'then' || key === INSPECT ? placeholder : inner()
    },
    show: () => built ?? `[${type.name}: not built yet]`,
  })
}

function checkBuilt(subject: string, type: Class, received: unknown): object {
  if (!isObject(received)) {
    throw new WrapError('WRONG_CLASS', `${subject}: the function must return the object.`, { received })
  }
  if (received instanceof Promise && (type as unknown) !== Promise) {
    received.catch(() => {})
    throw new WrapError(
      'WRONG_CLASS',
      `${subject}: the function returned a promise. To load asynchronously, use ghost.`,
    )
  }
  checkInstance(subject, received, type, 'Build such an object, or name its class.')
  return received
}
