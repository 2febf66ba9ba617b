import { checkOptions, type Duration, type OptionRule, parseDuration, WrapError } from '@wrap/core'
import { SHARE, VERSION } from '../engine/policy.js'
import { type CacheableClass, Classes } from '../values/classes.js'
import type { CacheSettings } from './cache-object.js'

/** What `createCache` and `createRedisCache` have in common. */
export interface CommonOptions {
  /**
   * Keeps this cache's entries and invalidations from those of other caches in the same store.
   * @default 'default'
   */
  namespace?: string | undefined
  /**
   * Change it in a deploy that changes the shape or `ttl` of results. Versions have their own entries and, unlike
   * namespaces, share invalidations.
   * @example process.env.RELEASE
   */
  version?: string | number | undefined
  /**
   * The `ttl` of entries that have none of their own.
   * @default a day on a store, and for ever in memory
   */
  defaultTtl?: Duration | undefined
  /**
   * The classes whose instances may be in results, and come back as instances. A class with state beyond its enumerable
   * properties needs `encode` and `decode`. The cache tells that from the class's source, so it also refuses a class that
   * keeps a mere memo in a `WeakMap`, and misses state that only other code reads.
   * @example [User, { type: Money, encode: (money) => money.toString(), decode: (text) => Money.parse(text) }]
   */
  classes?: readonly CacheableClass[] | undefined
  /**
   * Adds ambient state, such as the user or the locale, to every key. An invalidation reaches all of its values. Return
   * an id or plain data, not an instance. Where it gives `undefined`, the call runs uncached. `null` is shared by all.
   * @example () => currentUser().id
   */
  keySpecifier?: (() => unknown) | undefined
  /**
   * The `scope` of methods that have none of their own. With `'class'`, all objects share entries, whatever their fields.
   * @default 'object'
   */
  scope?: 'object' | 'class' | undefined
  /**
   * Turned off, every call runs. Invalidations still reach the store, which other processes may be reading.
   * @default true
   */
  enabled?: boolean | undefined
  /**
   * How long to wait for the store before it counts as failing: on Redis for each round trip, and on a Keyv for all of a
   * call's.
   * @default '1s'
   */
  timeout?: Duration | undefined
  /**
   * The share of hits that are loaded again in the background and compared, to find forgotten invalidations and keys that
   * leave something out. A difference is a `'mismatch'` event. A method's own `verify` goes first.
   *
   * Four checks run at once, and hits go unchecked while 100 are pending. A check is dropped if it throws, or takes
   * over 10 seconds and twice the method's longest load. It waits up to 10 seconds for this process's writes and
   * transactions, then 250 ms for any other invalidation that would explain the difference. A method that has been seen
   * to invalidate is not checked, and calls of `remember` count as one method if their functions have the same source.
   *
   * The order of properties does not count, but that of lists, maps and sets does. With `serialize: false`, results are
   * compared as JSON. A check's nested calls run too, except in a browser after its first `await`.
   * @default 0
   * @example 0.01
   */
  verify?: number | undefined
}

interface Settings extends CacheSettings {
  readonly namespace: string
  readonly timeout: number
}

export const MAX_SIZE: OptionRule = [
  'a whole number from 1 up',
  (size) => Number.isSafeInteger(size) && (size as number) > 0,
]
export const MAX_BYTES: OptionRule = [
  'a number of bytes above 0, such as 64 * 1024 * 1024',
  (bytes) => typeof bytes === 'number' && bytes > 0,
]
export const NAME: OptionRule = ['a string that is not empty', (name) => typeof name === 'string' && name !== '']

export const SCOPE: OptionRule = ["'object' or 'class'", (scope) => scope === 'object' || scope === 'class']

export type Rules = Readonly<Record<string, OptionRule>>

export const COMMON_RULES: Readonly<Record<keyof CommonOptions, OptionRule>> = {
  namespace: NAME,
  defaultTtl: 'any',
  classes: ['a list', Array.isArray],
  keySpecifier: 'synchronous function',
  scope: SCOPE,
  enabled: 'boolean',
  timeout: 'any',
  version: VERSION,
  verify: SHARE,
}

export function readSettings(subject: string, options: CommonOptions, rules: Rules, isInMemory = false): Settings {
  checkOptions(subject, options, rules)
  // A store keeps an entry without an end for good, even once it has been invalidated.
  const { namespace = 'default', defaultTtl = isInMemory ? Infinity : '1d', enabled = true, verify = 0 } = options
  const timeout = parseDuration(options.timeout ?? 1000, `${subject}: timeout`)
  if (!timeout) throw new WrapError('INVALID_OPTION', `${subject}: timeout must be above 0. For none, use Infinity.`)
  const parsed = { defaultTtl: parseDuration(defaultTtl, `${subject}: defaultTtl`), timeout }
  const { keySpecifier, version, scope } = options
  return { ...parsed, namespace, enabled, verify, keySpecifier, version, scope, classes: new Classes(options.classes) }
}
