import { type Duration, type OptionRule, parseDuration, WrapError } from '@wrap/core'
import { variantPart } from '../keys/key-text.js'

/** How results are kept. `@Cache` and `remember` both take these. */
export interface EntryOptions<Result = unknown> {
  /**
   * How long a result is fresh, from when the method's promise fulfils. `0` keeps nothing.
   * @default the cache's defaultTtl
   * @example '1h'
   * @example (user) => (user ? '1h' : '10s')
   */
  ttl?: Duration | ((result: Result) => Duration) | undefined
  /**
   * With `true`, a hit deep-equals the miss and each caller has a copy of its own. With `false`, the value goes to the
   * store as it is, so in memory every caller gets the same object. Such a result is not stored while a cached call that
   * the method made is still running, since it may hold that call's promise.
   * @default true
   */
  serialize?: boolean | undefined
  /**
   * A result for which this is true is returned, but not stored.
   * @example (user) => user === null
   */
  unless?: ((result: Result) => unknown) | undefined
  /** For this long past `ttl`, callers get the old result at once, while one refresh runs in the background. */
  staleWhileRevalidate?: Duration | undefined
  /**
   * For this long past `ttl`, callers get the old result when the method fails. The cache then emits `'error'`, unless
   * the caller had aborted for another reason than a timeout.
   */
  staleIfError?: Duration | undefined
  /**
   * With `staleIfError`: a caller that has waited this long for a load gets the old result, and the load goes on.
   * @example '200ms'
   */
  staleIfSlow?: Duration | undefined
  /**
   * In a stale mode: after a load has failed, callers get the old result for this long before one tries again. Each
   * process counts for itself.
   * @default 0
   */
  retryAfter?: Duration | undefined
  /**
   * How long a load may keep other callers waiting. One of them then runs the method, and the rest wait for either. A
   * call that has waited for five loads runs the method itself, and with `0` every call does.
   * @default '10s'
   */
  maxWait?: Duration | undefined
  /**
   * Whether the entry is also invalidated with each cached call that its load makes, at any depth. Methods that share
   * a key should agree on it, since each is served what the other stored.
   * @default true
   */
  inherit?: boolean | undefined
  /**
   * Change it in a deploy that changes the result's shape or `ttl`. Versions have their own entries, and share
   * invalidations.
   * @example 2
   */
  version?: string | number | undefined
  /**
   * The share of hits that are loaded again in the background and compared. A difference is a `'mismatch'` event.
   * @default the cache's verify, or 0
   * @example 0.01
   */
  verify?: number | undefined
}

export const SHARE: OptionRule = [
  'a share from 0 to 1, such as 0.01 for one hit in a hundred',
  (share) => typeof share === 'number' && share >= 0 && share <= 1,
]

export const VERSION: OptionRule = [
  'a number, or a string that is not empty',
  (version) => Number.isFinite(version) || (typeof version === 'string' && version !== ''),
]

export const ENTRY_RULES: Readonly<Record<keyof EntryOptions, OptionRule>> = {
  ttl: 'any',
  serialize: 'boolean',
  unless: 'synchronous function',
  staleWhileRevalidate: 'any',
  staleIfError: 'any',
  staleIfSlow: 'any',
  retryAfter: 'any',
  maxWait: 'any',
  inherit: 'boolean',
  version: VERSION,
  verify: SHARE,
}

/** Names a method in events and warnings. */
export interface Source {
  readonly label: string
}

/** What a method has shown of itself so far. */
export interface TrackRecord {
  /** Tokens are made before a load, and must be given enough time to outlive its entry. */
  longestTtl: number | undefined
  longestLoad: number
  /** A running average of how long the method takes, once it has run. */
  usualLoad: number | undefined
  /** Whether it invalidates, or a load of it has called something that does. `verify` never reruns such a method. */
  invalidates: boolean
  /** Whether one run of it may serve several calls. One that `mayBeWrite` must have returned a value first. */
  isRead: boolean
}

export function newTrackRecord(invalidates = false, isRead = true): TrackRecord {
  return { longestTtl: undefined, longestLoad: 0, usualLoad: undefined, invalidates, isRead }
}

/** `EntryOptions` with their defaults, and durations in milliseconds. */
export interface Policy {
  readonly source: Source
  readonly ttl: number | ((result: unknown) => Duration) | undefined
  readonly serialize: boolean
  readonly unless: ((result: unknown) => unknown) | undefined
  readonly staleWhileRevalidate: number
  readonly staleIfError: number
  /** How long an entry is kept past its `ttl`. */
  readonly staleTime: number
  readonly staleIfSlow: number
  readonly retryAfter: number
  readonly maxWait: number
  readonly inherit: boolean
  readonly verify: number | undefined
  /** What `serialize` and `version` add to the variant of each key. */
  readonly variant: string
  /** Set for a list method, whose results here are those of single ids. */
  readonly list?: { readonly absentTtl: number; readonly maxBatch: number }
  /** Set for a method that nobody has named as one that reads. */
  readonly mayBeWrite?: boolean
  readonly soFar: TrackRecord
}

export function compilePolicy(source: Source, options: EntryOptions<never>, soFar = newTrackRecord()): Policy {
  const { ttl, serialize = true, unless, inherit = true, version, verify } = options as EntryOptions
  checkCompanion(source.label, options, 'staleIfSlow', ['staleIfError'])
  checkCompanion(source.label, options, 'retryAfter', ['staleIfError', 'staleWhileRevalidate'])
  const parse = (name: keyof EntryOptions, otherwise = 0): number =>
    options[name] === undefined ? otherwise : parseDuration(options[name] as Duration, `${source.label}: ${name}`)
  const [staleWhileRevalidate, staleIfError] = [parse('staleWhileRevalidate'), parse('staleIfError')]
  return {
    source,
    ttl: ttl === undefined || typeof ttl === 'function' ? ttl : parse('ttl'),
    serialize,
    unless,
    staleWhileRevalidate,
    staleIfError,
    staleTime: Math.max(staleWhileRevalidate, staleIfError),
    staleIfSlow: parse('staleIfSlow', Infinity),
    retryAfter: parse('retryAfter'),
    maxWait: parse('maxWait', 10_000),
    inherit,
    verify,
    variant: (serialize ? '' : ',raw') + (version === undefined ? '' : `,version ${variantPart(`${version}`)}`),
    soFar,
  }
}

/** Without a stale mode no old result is kept, so an option about serving it would silently do nothing. */
function checkCompanion(
  label: string,
  options: EntryOptions<never>,
  name: keyof EntryOptions,
  modes: readonly (keyof EntryOptions)[],
): void {
  if (options[name] === undefined || modes.some((mode) => options[mode] !== undefined)) return
  throw new WrapError(
    'INVALID_OPTION',
    `${label}: ${name} needs ${modes.join(' or ')}, which says how long the old result is kept. Add staleIfError: '1h', for instance.`,
    { received: options[name] },
  )
}

/** How much the latest run counts in `usualLoad`. */
const WEIGHT_OF_LATEST = 0.2

/** @param sinceClaim With the wait for the claim, which the tokens had to last for too. */
export function noteLoadTime(soFar: TrackRecord, ofMethod: number, sinceClaim: number): void {
  const { usualLoad = ofMethod } = soFar
  soFar.usualLoad = usualLoad + (ofMethod - usualLoad) * WEIGHT_OF_LATEST
  soFar.longestLoad = Math.max(soFar.longestLoad, sinceClaim)
}
