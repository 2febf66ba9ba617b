import { checkOptions, type Duration, type OptionRule, parseDuration } from '@wrap/core'

// biome-ignore lint/suspicious/noExplicitAny: it stands in where the compiler cannot infer from the method
export interface MemoOptions<Result = any> {
  /**
   * How long a result is kept. A promise's time starts when it fulfils, and `0` shares it only until then.
   * @default configureMemo's defaultTtl, or for ever
   * @example '5m'
   */
  ttl?: Duration | undefined
  /**
   * The most results to keep. Expired ones go first, then the least recently used.
   * @default no limit
   */
  maxSize?: number | undefined
  /**
   * Who shares results: the calls on one object, on all objects of one class, or on one object in one `runInScope`.
   *
   * A class does not share with its subclasses. Outside a scope, `'request'` runs uncached with a warning.
   * @default 'object'
   */
  scope?: 'object' | 'class' | 'request' | undefined
  /**
   * How plain objects, arrays, dates, maps, sets and typed arrays compare. Class instances always do by identity.
   * @default 'content'
   */
  compare?: 'content' | 'identity' | undefined
  /**
   * A result for which this is true is returned, but not kept. For a promise, it is asked of the fulfilled value.
   * @example (user) => user === null
   */
  unless?: ((result: Result) => unknown) | undefined
}

export const MAX_SIZE_RULE: OptionRule = [
  'a whole number from 0 up',
  (size) => size === Infinity || (Number.isInteger(size) && (size as number) >= 0),
]

/** @param ownRules For the options that only this decorator or function has. */
export function checkMemoOptions(subject: string, options: MemoOptions, ownRules?: Record<string, OptionRule>): void {
  checkOptions(subject, options, {
    ttl: 'any',
    maxSize: MAX_SIZE_RULE,
    scope: [
      "'object', 'class' or 'request'",
      (scope) => scope === 'object' || scope === 'class' || scope === 'request',
    ],
    compare: ["'content' or 'identity'", (compare) => compare === 'content' || compare === 'identity'],
    ...ownRules,
    unless: 'synchronous function',
  })
  if (options.ttl !== undefined) parseDuration(options.ttl, `${subject}: ttl`)
}
