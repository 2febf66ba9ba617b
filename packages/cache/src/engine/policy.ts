import { type Duration, parseDuration, WrapError } from '@wrap/core'
import { variantPart } from '../keys/key-text.js'
import type { EntryOptions } from './entry-options.js'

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
  hasReturnedValue: boolean
}

export function newTrackRecord(invalidates = false): TrackRecord {
  return { longestTtl: undefined, longestLoad: 0, usualLoad: undefined, invalidates, hasReturnedValue: false }
}

/** `EntryOptions` with their defaults, and durations in milliseconds. */
export interface Policy {
  readonly source: Source
  readonly ttl: number | ((result: unknown) => Duration) | undefined
  readonly serialize: boolean
  readonly unless: ((result: unknown) => unknown) | undefined
  readonly staleWhileRevalidate: number
  readonly staleIfError: number
  readonly staleIfSlow: number
  readonly retryAfter: number
  readonly maxWait: number
  readonly inherit: boolean
  readonly verify: number | undefined
  /** What `serialize` and `version` add to the variant of each key. */
  readonly variant: string
  /** Set for a list method, whose results here are those of single ids. */
  readonly list?: { readonly absentTtl: number; readonly maxBatch: number }
  /** Set for a method that nobody has named as one that reads. It passes for that only once it has returned a value. */
  readonly mayBeWrite?: boolean
  readonly soFar: TrackRecord
}

export function compilePolicy(source: Source, options: EntryOptions<never>, soFar = newTrackRecord()): Policy {
  const {
    ttl,
    serialize = true,
    unless,
    staleWhileRevalidate = 0,
    staleIfError = 0,
    staleIfSlow = Infinity,
    retryAfter = 0,
    maxWait = 10_000,
    inherit = true,
    version,
    verify,
  } = options as EntryOptions
  checkCompanion(source.label, options, 'staleIfSlow', ['staleIfError'])
  checkCompanion(source.label, options, 'retryAfter', ['staleIfError', 'staleWhileRevalidate'])
  const parse = (duration: Duration, name: string): number => parseDuration(duration, `${source.label}: ${name}`)
  return {
    source,
    ttl: ttl === undefined || typeof ttl === 'function' ? ttl : parse(ttl, 'ttl'),
    serialize,
    unless,
    staleWhileRevalidate: parse(staleWhileRevalidate, 'staleWhileRevalidate'),
    staleIfError: parse(staleIfError, 'staleIfError'),
    staleIfSlow: parse(staleIfSlow, 'staleIfSlow'),
    retryAfter: parse(retryAfter, 'retryAfter'),
    maxWait: parse(maxWait, 'maxWait'),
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

/** Whether one run of a method may serve several calls. */
export function sharesLoads({ mayBeWrite, soFar }: Policy): boolean {
  return !mayBeWrite || soFar.hasReturnedValue
}

/** How long an entry is kept past its `ttl`. */
export function staleTimeOf({ staleWhileRevalidate, staleIfError }: Policy): number {
  return Math.max(staleWhileRevalidate, staleIfError)
}

/** How much the latest run counts in `usualLoad`. */
const WEIGHT_OF_LATEST = 0.2

/** @param sinceClaim With the wait for the claim, which the tokens had to last for too. */
export function noteLoadTime(soFar: TrackRecord, ofMethod: number, sinceClaim: number): void {
  const { usualLoad = ofMethod } = soFar
  soFar.usualLoad = usualLoad + (ofMethod - usualLoad) * WEIGHT_OF_LATEST
  soFar.longestLoad = Math.max(soFar.longestLoad, sinceClaim)
}
