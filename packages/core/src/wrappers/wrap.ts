import { WrapError } from '../errors/wrap-error.js'
import { type Class, checkInstance, checkObject, isClass } from '../forwarding/check-arguments.js'
import { overlay } from '../forwarding/forward.js'
import { checkOptions } from '../options/check-options.js'
import type { Overlaid } from './overlaid.js'

/** Types the parameters of an override that leaves them bare. It restricts nothing. */
type Suggested<Target> = {
  [Key in keyof Target]?: Target[Key] extends (...args: infer Args) => unknown ? (...args: Args) => unknown : unknown
}

export interface WrapOptions {
  /** Throws unless the object is an instance of this class. */
  expect?: Class | undefined
}

/**
 * Replaces or adds members of an object, without touching it. Everything else is forwarded.
 *
 * In an override, `this` is the object of overrides. `console.log` prints the wrapped object, without them.
 *
 * @param override Runs once. It is given the object, and returns the members that come first.
 * @example wrap(product, (inner) => ({ cost: (n: number) => `The cost is ${inner.cost(n)}` }), { expect: Product })
 */
export function wrap<Target extends object, Overrides extends Suggested<Target> | object>(
  target: Target,
  override: (inner: Target) => Overrides,
  options: WrapOptions = {},
): Overlaid<Target, Overrides> {
  checkObject('wrap', target)
  checkOptions('wrap', options, { expect: ['a class', isClass] })
  if (options.expect) checkInstance('wrap', target, options.expect, 'Pass such an object, or change expect.')

  const overrides: unknown = typeof override === 'function' ? override(target) : undefined
  if (typeof overrides !== 'object' || !overrides || overrides instanceof Promise) {
    throw new WrapError(
      'INVALID_ARGUMENT',
      'wrap: pass a function that returns the overrides at once, such as (inner) => ({ … }), parentheses included.',
      { received: typeof override === 'function' ? overrides : override },
    )
  }
  return overlay(target, overrides)
}
