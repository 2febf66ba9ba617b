import type { TypedContainer } from '../containers/container.js'
import { findContainer } from '../containers/find-container.js'
import { processWide } from '../copies/process-wide.js'
import { shareClass } from '../copies/share-class.js'
import { WrapError } from '../errors/wrap-error.js'
import type { Site } from './site.js'

/** A method that is bound to its object. */
// biome-ignore lint/suspicious/noExplicitAny: a decorator takes any method, and passes on any arguments
export type Method = (...args: any[]) => any

/** Hands the base constructor its object and site, so that authors' constructors need not pass them along. */
const placement: { current?: readonly [target: object | undefined, site: Site] | undefined } =
  /* @__PURE__ */ processWide('placement', () => ({}))

/**
 * The base class of a decorator. One instance is made for each object and method, at the first call, so a field
 * holds state for that object alone. Turn the class into a decorator with `defineDecorator`.
 */
export abstract class Decorator<Target extends object = object> {
  /** The object whose method is wrapped, or the class for a static method. A call with no `this` has none. */
  readonly target = placement.current?.[0] as Target
  /** The decorated member. */
  readonly site = placement.current?.[1] as Site

  /** Returns what to call in place of `method`, which is bound to the object. Runs once. */
  abstract wrap(method: Method): Method

  /** The object's own container, else the scope's, else the process's. Ask at each call: it may change. */
  getContainer(): TypedContainer {
    const container = findContainer(this.target)
    if (container) return container
    throw new WrapError(
      'NO_CONTAINER',
      `${this.site.label} needs a container. Give one with configure, runInScope or a DecoratorManager.`,
    )
  }
}
shareClass(Decorator, 'Decorator')

export type DecoratorClass<Args extends unknown[] = never, Instance extends Decorator = Decorator> = new (
  ...args: Args
) => Instance

/** Each copy of a package has classes of its own. @wrap's decorators have a static `wrapFamily`, which is common to them. */
export function familyOf(type: DecoratorClass): unknown {
  return (type as { wrapFamily?: symbol }).wrapFamily ?? type
}

export function createDecorator(type: DecoratorClass, args: unknown[], target: unknown, site: Site): Decorator {
  const outer = placement.current
  placement.current = [target as object, site]
  try {
    return new type(...(args as never))
  } finally {
    placement.current = outer
  }
}
