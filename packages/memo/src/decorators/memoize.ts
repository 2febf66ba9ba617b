// biome-ignore-all lint/suspicious/noExplicitAny: `any` stands in where the compiler cannot infer from the method

import { type AppliedDecorator, type BareDecorator, type DecoratorFactory, defineDecorator } from '@wrap/core'
import { Memoized } from '../engine/memoized.js'
import { planForArguments } from '../engine/plan.js'
import { checkMemoOptions, type MemoOptions } from '../options.js'

type MemoizeDecorator = BareDecorator<'getter' | 'class' | 'bare class'> &
  (<Result = any>(
    options?: MemoOptions<NoInfer<Awaited<Result>>>,
  ) => AppliedDecorator<any, any[], Result, 'getter' | 'class' | 'bare class'>)

/**
 * Remembers a method's results, keyed on all of its arguments. On a class, it covers each method that the class
 * declares, except generators and those with `@Memo`, `@Memoize` or `@NoMemoize` of their own.
 *
 * @example
 * class Catalogue {
 *   @Memoize({ maxSize: 100 }) search(text: string, filter: Filter) {}
 * }
 */
export const Memoize: MemoizeDecorator = /* @__PURE__ */ defineDecorator(Memoized, {
  name: 'Memoize',
  getters: true,
  bareOnClasses: true,
  classes: {
    check: (className, options: MemoOptions = {}) => checkMemoOptions(className, options),
    covers: (site) => !site.generator,
  },
  prepare(site, options: MemoOptions = {}) {
    checkMemoOptions(site.label, options)
    return [planForArguments(site, options)] as const
  },
})

/** Leaves a method out of its class's `@Memoize`. */
export const NoMemoize: DecoratorFactory<[], 'getter'> = /* @__PURE__ */ defineDecorator(Memoized, {
  name: 'NoMemoize',
  getters: true,
  prepare: (_site) => undefined,
})
