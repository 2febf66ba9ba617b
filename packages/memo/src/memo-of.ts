import { decoratorsOf, type Method, WrapError } from '@wrap/core'
import type { MembersOf } from '@wrap/core/internal'
import { Memoized } from './engine/memoized.js'
import type { MemoStats } from './engine/table.js'
import { memoizedFunctions } from './memoizer/memoize-function.js'

/** Controls the results of one method, getter or function. */
export interface MemoControl<Args extends unknown[] = unknown[]> {
  /** Whether this call has a result. Asking does not count as a use. */
  has(...args: Args): boolean
  /** Drops this call's result, under every `keySpecifier` value, and says whether there was one. */
  forget(...args: Args): boolean
  /** Drops all results. */
  flush(): void
  stats(): MemoStats
}

/** Arguments that are no part of the key can be left out. */
type ArgumentsOf<Member> = Member extends (...args: infer Args) => unknown ? Args | Partial<Args> : []

/**
 * Controls the results of one memoized method or getter.
 *
 * Given another library's `Proxy`, `forget` and `flush` reach the results of every such proxy, but not the object's
 * own.
 *
 * @example memoOf(prices, 'quote').forget(product, 'EUR')
 */
export function memoOf<Target extends object, Name extends keyof Target>(
  target: MembersOf<Target>,
  name: Name,
): MemoControl<ArgumentsOf<Target[Name]>>
/** Controls the results of a `#private` method or getter. */
export function memoOf(target: object, name: `#${string}`): MemoControl
/** Controls the results of a function from `memoize(fn)`. */
export function memoOf<Fn extends Method>(fn: Fn): MemoControl<Parameters<Fn>>
/** Controls all memoized members of an object, or the static ones of a class. */
export function memoOf(target: object): Pick<MemoControl, 'flush' | 'stats'>
export function memoOf(target: object, name?: PropertyKey): MemoControl {
  const engines = enginesOf(target, name)
  // An override may call a memoized `super`, whose results have to go too. Questions are for the override alone.
  const asked = name === undefined ? engines : engines.slice(0, 1)
  return {
    has: (...args) => asked.some((engine) => engine.has(args)),
    forget: (...args) => engines.map((engine) => engine.forget(args)).includes(true),
    flush() {
      for (const engine of engines) engine.flush()
    },
    stats: () => sumOf(asked.map((engine) => engine.stats())),
  }
}

function sumOf(allStats: readonly MemoStats[]): MemoStats {
  const total = (figure: keyof MemoStats): number => allStats.reduce((sum, stats) => sum + stats[figure], 0)
  return { size: total('size'), hits: total('hits'), misses: total('misses'), evictions: total('evictions') }
}

function enginesOf(target: object, name: PropertyKey | undefined): Memoized[] {
  if (Object(target) !== target) {
    throw new WrapError('INVALID_ARGUMENT', 'memoOf takes an object, a class or a memoized function.', {
      received: target,
    })
  }
  const fn = name === undefined ? target : Object.getOwnPropertyDescriptor(target, name)?.value
  const ofFunction = typeof fn === 'function' ? memoizedFunctions.get(fn) : undefined
  if (ofFunction) return [ofFunction]
  const engines = decoratorsOf(target, Memoized, typeof name === 'number' ? `${name}` : name)
  if (engines.length || name === undefined) return engines
  throw new WrapError(
    'NOT_DECORATED',
    `memoOf: ${String(name)} is not memoized. Put @Memo or @Memoize on it, or for a static member pass the class.`,
  )
}
