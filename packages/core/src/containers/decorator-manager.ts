import { shareClass } from '../copies/share-class.js'
import { WrapError } from '../errors/wrap-error.js'
import { isObject } from '../is-object.js'
import { checkOptions } from '../options/check-options.js'
import { adoptContainer } from './adopt-container.js'
import type { Container, TypedContainer } from './container.js'
import { managed } from './find-container.js'

/**
 * Gives single objects a container of their own. Decorators work without a manager.
 *
 * @example const orders = new DecoratorManager({ container }).instantiate(Orders)
 */
export class DecoratorManager {
  readonly #container: TypedContainer | undefined

  constructor(options: { container?: Container | undefined } = {}) {
    checkOptions('DecoratorManager', options, { container: 'any' })
    this.#container = adoptContainer('DecoratorManager', options.container)
  }

  /** Constructs an object, with the container in place while its constructor runs. */
  instantiate<Args extends unknown[], Instance extends object>(
    type: new (...args: Args) => Instance,
    ...args: Args
  ): Instance {
    if (typeof type !== 'function') {
      throw new WrapError('INVALID_ARGUMENT', 'instantiate takes a class. For an object, use decorate.', {
        received: type,
      })
    }
    const outer = managed.constructing
    // The object cannot be known until its constructor returns, but its class can.
    managed.constructing = (target) => (target instanceof type ? this.#container : outer?.(target))
    try {
      return this.decorate(new type(...args))
    } finally {
      managed.constructing = outer
    }
  }

  /**
   * Ties the container to an object, or to a class for its static methods, and returns that same object.
   *
   * Behind a `Proxy` the object keeps its container by a hidden property, which a frozen object cannot take.
   */
  decorate<Target extends object>(target: Target): Target {
    if (!isObject(target)) throw new WrapError('INVALID_ARGUMENT', 'decorate takes an object.', { received: target })
    if (this.#container) managed.containers.set(target, this.#container)
    return target
  }
}
shareClass(DecoratorManager, 'DecoratorManager')
