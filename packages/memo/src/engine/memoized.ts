import { Decorator, decoratorsOf, type Method, WrapError, warn } from '@wrap/core'
import { refuseGuardBeneath } from '@wrap/core/internal'
import { directKeyOf, directKeysInAnyOrder } from '../fast-paths/direct-keys.js'
import { type CallContext, type Key, TEXTS, textKeyOf } from '../keys/key.js'
import { processWide } from '../process-wide.js'
import { settings } from '../settings.js'
import { isEntry } from './entry.js'
import { dropTablesOfProxies, findTable } from './find-table.js'
import type { Plan } from './plan.js'
import { watchSetters } from './setters.js'
import { sharePromise } from './share-promise.js'
import { type MemoStats, Table } from './table.js'

/**
 * Remembers the results of one method on one object. A memoized function is one of these with no object. Its controls
 * are methods, so that `memoOf` from another copy of the package need not know its tables.
 */
export class Memoized extends Decorator {
  static readonly wrapFamily = /* @__PURE__ */ processWide('Memoized', Symbol)
  readonly #tableSource: Table | (() => Table | undefined)

  constructor(private readonly plan: Plan) {
    super()
    const { target, site } = this
    this.#tableSource = findTable(plan, target, site)
    if (!target) return
    refuseGuardBeneath(site, target)
    if (site.kind === 'getter') watchSetters(target, site.name, flushMember)
  }

  wrap(method: Method): Method {
    const { shortcut } = this.plan
    if (shortcut && this.#tableSource instanceof Table) return shortcut(this, this.#tableSource, method)
    return (...args) => this.call(method, args)
  }

  /**
   * The general path, which serves any call. Nothing in `fast-paths` changes what it returns.
   *
   * @param receiver The `this` of a memoized function's call, whose results are kept apart.
   */
  call(method: Method, args: readonly unknown[], receiver?: unknown): unknown {
    if (!settings.enabled) return method(...args)
    let table: Table | undefined
    let key: Key
    try {
      table = this.table
      if (!table) throw new WrapError('NO_SCOPE', "scope: 'request' needs a scope. Call it inside runInScope.")
      key = this.keyOf(this.plan.keyValuesOf(receiver ?? this.target, args), contextOf(receiver))
    } catch (problem) {
      warn(this.plan.source, problem, 'The call ran uncached.')
      return method(...args)
    }

    const stored = table.find(key)
    if (stored === undefined) {
      if (table.mustUnwind) return Promise.resolve().then(this.retryOf(method, args, receiver))
      return table.compute(key, method, args)
    }
    const result = table.use(stored, key.weakKeys)
    if (!isEntry(stored) || !stored.pendingSignals) return result
    const retry = this.retryOf(method, args, receiver)
    return sharePromise(result as Promise<unknown>, stored.pendingSignals, method, args, retry)
  }

  /** For a function, with any `this`. A call that cannot be keyed runs uncached, so it has no result. */
  has(args: readonly unknown[]): boolean {
    const { table, plan } = this
    if (!table) return false
    try {
      const values = plan.keyValuesOf(this.target, args)
      const context = contextOf(undefined)
      if (table.has(this.keyOf(values, context))) return true
      const { path, name } = textKeyOf(values, plan.byIdentity, context)
      const [, withoutReceiver] = path
      return variantsIn(table)
        .filter((variant) => variant.startsWith(withoutReceiver))
        .some((variant) => table.has({ path: [TEXTS, variant], name }))
    } catch {
      return false
    }
  }

  /** Throws if the call cannot be keyed: doing nothing would leave a result in place that the caller knows is wrong. */
  forget(args: readonly unknown[]): boolean {
    const { table, plan } = this
    dropTablesOfProxies(plan, this.target)
    if (!table) return false
    const values = plan.keyValuesOf(this.target, args)
    const { name } = textKeyOf(values, plan.byIdentity)
    const texts = variantsIn(table).map((variant) => ({ path: [TEXTS, variant], name }))
    const keys = [...directKeysInAnyOrder(this.keyOf(values), table.results), ...texts]
    return keys.map((key) => table.forget(key)).includes(true)
  }

  flush(): void {
    dropTablesOfProxies(this.plan, this.target)
    this.table?.flush()
  }

  stats(): MemoStats {
    return this.table?.stats() ?? { size: 0, hits: 0, misses: 0, evictions: 0 }
  }

  /** The table that serves a call made now. A request's results have none outside a scope. */
  private get table(): Table | undefined {
    return this.#tableSource instanceof Table ? this.#tableSource : this.#tableSource()
  }

  private keyOf(values: readonly unknown[], context?: CallContext): Key {
    const { byIdentity } = this.plan
    const directKey = context ? undefined : directKeyOf(values, byIdentity)
    return directKey ?? textKeyOf(values, byIdentity, context)
  }

  /** Apart from `call`, where the closure would cost every hit an allocation. */
  private retryOf(method: Method, args: readonly unknown[], receiver: unknown): () => unknown {
    return () => this.call(method, args, receiver)
  }
}

function flushMember(target: object, name: string | symbol): void {
  for (const engine of decoratorsOf(target, Memoized, name)) engine.flush()
}

function contextOf(receiver: unknown): CallContext | undefined {
  const { keySpecifier } = settings
  if (!keySpecifier) return receiver === undefined ? undefined : { receiver, specifier: [] }
  const value = keySpecifier()
  if (value !== undefined) return { receiver, specifier: [value] }
  throw new WrapError(
    'UNKEYABLE_VALUE',
    'keySpecifier returned undefined, so it is unknown whose call this is. Return null for a result that all may share.',
  )
}

/** The variants of all text keys in a table. */
function variantsIn(table: Table): string[] {
  return Array.from(table.results.branchAt([TEXTS])?.branches ?? [], ([variant]) => variant as string)
}
