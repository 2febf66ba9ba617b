import { checkOptions, type Duration, type Method, parseDuration, WrapError } from '@wrap/core'
import { Table } from '../engine/table.js'
import { MAX_SIZE_RULE } from '../options.js'
import { processWide } from '../process-wide.js'
import { settings } from '../settings.js'
import { type FunctionOptions, memoizeFunction } from './memoize-function.js'
import { Memoizer } from './memoizer.js'

export interface MemoizerOptions {
  /**
   * How long a result is kept.
   * @default for ever
   */
  ttl?: Duration | undefined
  /**
   * The most results to keep, across all namespaces. The least recently used goes first.
   * @default no limit
   */
  maxSize?: number | undefined
}

/** Makes a memoizer that shares nothing with any other, and that `configureMemo` does not affect. */
export function createMemoizer(options: MemoizerOptions = {}): Memoizer {
  checkOptions('createMemoizer', options, { ttl: 'any', maxSize: MAX_SIZE_RULE })
  const { ttl = Infinity, maxSize = Infinity } = options
  return buildMemoizer(parseDuration(ttl, 'createMemoizer: ttl'), maxSize, { enabled: true })
}

/**
 * Returns the process's memoizer, which follows `configureMemo`'s `enabled` and `defaultTtl`.
 *
 * @example memoize().for(User).memo(id, () => findUser(id))
 */
export function memoize(): Memoizer
/**
 * Remembers a function's results, keyed on all of its arguments or on what `key` picks from them.
 *
 * @example const fast = memoize(slowFunction, { maxSize: 100 })
 */
export function memoize<Fn extends Method>(fn: Fn, options?: NoInfer<FunctionOptions<Fn>>): Fn
export function memoize(...args: [fn?: Method, options?: FunctionOptions]): Memoizer | Method {
  const [fn, options = {}] = args
  if (typeof fn === 'function') return memoizeFunction(fn, options)
  if (args.length) throw new WrapError('INVALID_ARGUMENT', 'memoize takes a function, or nothing.', { received: fn })
  return processWide('memoizer', () => buildMemoizer(undefined, Infinity, settings))
}

function buildMemoizer(ttl: number | undefined, maxSize: number, onOff: { enabled: boolean }): Memoizer {
  const table = new Table({ source: { label: 'memo' }, ttl, maxSize, isAsync: false })
  return new Memoizer({ table, onOff, flags: { process: new Set(), scopes: new WeakMap() } })
}
