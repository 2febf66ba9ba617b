import { decoratorsOf, type Method, WrapError } from '@wrap/core'
import { flush, forget, has } from './engine/controls.js'
import { type Key, keyOf } from './engine/key.js'
import { Memoized } from './engine/memoized.js'
import { memoizedFunctions } from './memoizer/memoize-function.js'

export interface MemoStats {
  size: number
  hits: number
  misses: number
  /** Results that `maxSize` pushed out. */
  evictions: number
}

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

/** The same members, but known to the compiler also when `Target` is `this`. */
type MembersOf<Target> = { [Name in keyof Target]: Target[Name] }

/** Arguments that are no part of the key can be left out. */
type ArgumentsOf<Member> = Member extends (...args: infer Args) => unknown ? Args | Partial<Args> : []

/**
 * Controls the results of one memoized method or getter.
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
    has: (...args) => asked.some((engine) => hasCall(engine, args)),
    forget: (...args) => engines.filter((engine) => forgetCall(engine, args)).length > 0,
    flush() {
      for (const { table } of engines) if (table) flush(table)
    },
    stats() {
      const sum = { size: 0, hits: 0, misses: 0, evictions: 0 }
      for (const { table } of asked) {
        table?.trim()
        sum.size += table?.count ?? 0
        sum.hits += table?.hits ?? 0
        sum.misses += table?.misses ?? 0
        sum.evictions += table?.books?.evictions ?? 0
      }
      return sum
    },
  }
}

function enginesOf(target: object, name: PropertyKey | undefined): Memoized[] {
  if (Object(target) !== target) {
    throw new WrapError('INVALID_ARGUMENT', 'memoOf takes an object, a class or a memoized function.', {
      received: target,
    })
  }
  const ofFunction = memoizedFunctions.get(
    name === undefined ? target : Object.getOwnPropertyDescriptor(target, name)?.value,
  )
  if (ofFunction) return [ofFunction]
  const engines = decoratorsOf(target, Memoized, typeof name === 'number' ? `${name}` : name)
  if (engines.length || name === undefined) return engines
  throw new WrapError(
    'NOT_DECORATED',
    `memoOf: ${String(name)} is not memoized. Put @Memo or @Memoize on it, or for a static member pass the class.`,
  )
}

/** A call that cannot be keyed runs uncached, so it has no result. */
function hasCall(engine: Memoized, args: readonly unknown[]): boolean {
  try {
    return !!engine.table && has(engine.table, engine.keyOf(args))
  } catch {
    return false
  }
}

/** Throws if the call cannot be keyed: doing nothing would leave a result in place that the caller knows is wrong. */
function forgetCall({ table, plan, target }: Memoized, args: readonly unknown[]): boolean {
  if (!table) return false
  const values = plan.select(target, args)
  const { name } = keyOf(values, plan.byIdentity, { specifier: [] })
  const asText = [...(table.rootOf('texts')?.keys() ?? [])].map(
    (state): Key => ({ kind: 'texts', path: [state], name }),
  )
  return [keyOf(values, plan.byIdentity), ...asText].filter((key) => forget(table, key)).length > 0
}
