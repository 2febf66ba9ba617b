import { compileArguments, compilePath, parseDuration, type Site, WrapError } from '@wrap/core'
import { refuseGuardBeneath } from '@wrap/core/internal'
import { type Shortcut, shortcutForArguments, shortcutForPaths } from '../fast-paths/shortcuts.js'
import { compileKeyFunction } from '../keys/key-function.js'
import type { MemoOptions } from '../options.js'
import type { Table, TableRules } from './table.js'

/** Key paths, or one function of the arguments. */
export type KeyOption = readonly string[] | ((...args: never) => unknown)

/** What is settled once for a memoized method or function, and shared by all of its objects. */
export interface Plan extends TableRules {
  /** Picks from a call the values that make its key. */
  readonly keyValuesOf: (target: unknown, args: readonly unknown[]) => readonly unknown[]
  readonly shortcut: Shortcut | undefined
  readonly scope: MemoOptions['scope']
  readonly byIdentity: boolean
  /** For `scope: 'class'`. */
  readonly classTables: WeakMap<object, Table>
}

/** Plans to key calls on all of their arguments. The options must have been checked. */
export function planForArguments(site: Site, options: MemoOptions): Plan {
  const withDefaults = compileArguments(site)
  return createPlan(site, options, (_target, args) => withDefaults(args), shortcutForArguments)
}

/** Plans to key calls on what `keys` picks. The options must have been checked. */
export function planForKeys(
  site: Site,
  keys: KeyOption,
  options: MemoOptions & { params?: readonly string[] | undefined },
): Plan {
  if (typeof keys === 'function') {
    const read = compileKeyFunction(site, keys, options)
    const toValues = options.compare === 'identity' ? spreadIfList : (key: unknown) => [key]
    return createPlan(site, options, (target, args) => toValues(read(target, args)))
  }
  const readers = keys.map((path) => compilePath(site, path, options))
  const keyValuesOf: Plan['keyValuesOf'] = (target, args) => readers.map((read) => read(target, args))
  return createPlan(site, options, keyValuesOf, shortcutForPaths(readers))
}

/** A function's list is new at each call, so by identity it is its items that count. The marks keep `[1]` from `1`. */
function spreadIfList(key: unknown): unknown[] {
  return Array.isArray(key) ? ['list', ...key] : ['value', key]
}

function createPlan(site: Site, options: MemoOptions, keyValuesOf: Plan['keyValuesOf'], shortcut?: Shortcut): Plan {
  if (site.generator) {
    throw new WrapError('WRONG_MEMBER', `${site.label}: a generator cannot be replayed. Return an array instead.`)
  }
  refuseGuardBeneath(site)
  const { ttl, maxSize, scope = 'object', compare, unless } = options
  return {
    source: site,
    ttl: ttl === undefined ? undefined : parseDuration(ttl),
    maxSize,
    isAsync: site.returnsPromise,
    unless,
    scope,
    keyValuesOf,
    shortcut,
    byIdentity: compare === 'identity',
    classTables: new WeakMap(),
  }
}
