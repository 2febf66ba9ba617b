// biome-ignore-all lint/suspicious/noExplicitAny: `any` stands in where the compiler cannot infer from the method
import {
  type AppliedDecorator,
  type BareDecorator,
  type CheckedPath,
  compilePath,
  defineDecorator,
  type Site,
  WrapError,
} from '@wrap/core'
import { Memoized } from '../engine/memoized.js'
import { checkMemoOptions, createPlan, type MemoOptions, type Plan } from '../engine/plan.js'
import { byPaths } from '../engine/shortcuts.js'

type PathOptions<Params extends readonly string[] = readonly string[]> = MemoOptions & {
  /**
   * The names of the method's parameters, for builds that rename them. The compiler checks paths that use them.
   * @example ['user', 'page']
   */
  params?: Params | undefined
}

type Keys = readonly string[] | ((...args: never) => unknown)

type MemoDecorator = BareDecorator<'getter'> &
  (<
    This = any,
    Args extends unknown[] = any[],
    const Paths extends readonly string[] = [],
    const Params extends readonly string[] = [],
  >(
    keys?:
      | (Paths & NoInfer<{ [Index in keyof Paths]: CheckedPath<Paths[Index], Args, Params> }>)
      | NoInfer<(this: This, ...args: Args) => unknown>,
    options?: PathOptions<Params>,
  ) => AppliedDecorator<This, Args, any, 'getter'>)

/**
 * Remembers a method's results, keyed on the paths you list or on what one function returns. With neither, the method
 * runs once, whatever its arguments. To key on all arguments, use `@Memoize`.
 *
 * @example
 * class Prices {
 *   @Memo(['product.id', 'currency'], { ttl: '5m', maxSize: 1000 })
 *   quote(product: Product, currency: string, trace?: Trace) {}
 * }
 */
export const Memo = /* @__PURE__ */ defineDecorator(Memoized, { name: 'Memo', getters: true, prepare }) as MemoDecorator

function prepare(site: Site, keys: Keys = [], options: PathOptions = {}): [Plan] {
  const paths = typeof keys === 'function' ? [keys] : keys
  if (!Array.isArray(paths)) {
    throw new WrapError(
      'INVALID_OPTION',
      `${site.label}: @Memo takes a list of paths or a function, then options: @Memo(['id'], { ttl }).`,
      { received: keys },
    )
  }
  checkMemoOptions(site.label, options, { params: 'any' })
  const readers = paths.map((path) => compilePath(site, path, options))
  const select: Plan['select'] = (target, args) => readers.map((read) => read(target, args))
  // A function's list is new at each call, so by identity it is its items that count.
  const spreads = typeof keys === 'function' && options.compare === 'identity'
  return [createPlan(site, options, { select: spreads ? spreadingLists(select) : select, shortcut: byPaths(readers) })]
}

function spreadingLists(select: Plan['select']): Plan['select'] {
  return (target, args) => {
    const [key] = select(target, args)
    // The marks keep `[1]` apart from `1`.
    return Array.isArray(key) ? ['list', ...key] : ['value', key]
  }
}
