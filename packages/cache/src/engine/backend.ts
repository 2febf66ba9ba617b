import type { WrapError } from '@wrap/core'
import type { Key } from '../keys/key.js'
import type { Snapshot } from '../values/snapshot.js'
import type { Basis, Tokens } from './basis.js'
import type { TokenList } from './token-list.js'

/** A backend that need not wait answers without a promise, so that a method starts within its call, as it would uncached. */
export type MaybePromise<Value> = Value | Promise<Value>

/**
 * Where entries live. Every backend keeps one rule: an entry carries the tokens that existed before what it is built on
 * was loaded, an invalidation destroys a token for good, and an entry with a destroyed token is never returned.
 *
 * What takes a list answers with one, place for place.
 */
export interface Backend extends Invalidates {
  /** Set when no other process shares it. */
  readonly isInProcess?: true
  /** Present when the backend has entries at hand. */
  readonly nearby?: Nearby | undefined
  /** Never rejects: a store that fails has no entry. */
  read(keys: readonly Key[]): MaybePromise<readonly Reading[]>
  /** Prepares for a load, after `readings` found nothing fresh. Never rejects. */
  claim(request: ClaimRequest, readings: readonly Reading[]): MaybePromise<Claim | Found | typeof CONTESTED>
  /** Whether none of these tokens had been destroyed when this was called. Never rejects: in doubt, one had. */
  areCurrent(tokens: TokenList): MaybePromise<boolean>
  /** Finds what is kept for a key, dead or alive, and changes nothing. Rejects if the store fails. */
  inspect(key: Key): MaybePromise<Inspection>
  /** Plain texts beside the entries, which stand under no token. Both reject if the store fails. */
  readRecords(names: readonly string[]): MaybePromise<readonly (string | undefined)[]>
  writeRecord(name: string, text: string, lifetime: number): MaybePromise<void>
  /** Present when the backend does anything that no call waits for. Never rejects. */
  idle?(): Promise<void>
  close(): Promise<void>
}

export interface Invalidates {
  /** Destroys tokens and tells the journal. Rejects unless both are confirmed. */
  invalidate(names: readonly string[], whenToWait: WhenToWait): Promise<void>
}

/** An invalidation that does not wait for the store is left to the retries, and counts as failed. */
export type WhenToWait = 'always' | 'unless it hangs'

/** Finds fresh entries without waiting. */
export interface Nearby {
  /** @param alias Is given to the entry, if one is found. */
  peek(key: Key, alias?: Alias): Entry | undefined
  peekAlias(method: object, argument: unknown): Entry | undefined
}

/** A second name for an entry, by which it is found without making its key: a method, and the argument that decides. */
export interface Alias {
  readonly method: object
  readonly argument: string | number
}

export interface Entry {
  readonly snapshot: Snapshot
  /** When its `ttl` ends, by `Date.now()`. */
  readonly freshUntil: number
  readonly basis: Basis
}

export interface Reading {
  /** Not invalidated, but perhaps past its `ttl`. */
  readonly entry?: Entry | undefined
  /** Set when nothing else holds the entry's snapshot, so that its data needs no copy. */
  readonly exclusive?: boolean
  /** Set when something is stored for the key that may have other tags. */
  readonly mayHaveRival?: boolean
  /** Those of the key. Absent when the store could not be asked. */
  readonly tokens?: Tokens | undefined
}

export interface Inspection {
  /** Absent when there is no store. */
  readonly storeKey?: string | undefined
  readonly remains?: Remains | undefined
}

/** An entry, or what is left of it. */
export interface Remains {
  /** Absent once the result has been dropped. */
  readonly snapshot?: Snapshot | undefined
  readonly freshUntil: number
  /** The names of the tokens that its load discovered. */
  readonly discovered: readonly string[]
  /** The names of its tokens that are gone, the key's own included. */
  readonly destroyed: readonly string[]
}

/** What decides how long a load's tokens must last. Times are in milliseconds. */
export interface Lifetimes {
  /** How long the entries are expected to be kept, and the load to take at most. */
  readonly lifetime: number
  readonly loadTime: number
  /** How long the entries that will inherit these tokens are expected to need them. */
  readonly enclosingLifetime: number
  readonly servesStale: boolean
}

export interface ClaimRequest extends Lifetimes {
  readonly keys: readonly Key[]
  /** How long the method tends to take, if it has run. */
  readonly usualLoadTime: number | undefined
  /** Whether the load will `confirm` tags from its result, so that the journal's position must be noted. */
  readonly needsJournal: boolean
  /** The tokens that the load is known to invalidate. Absent unless it invalidates. */
  readonly invalidates: ReadonlySet<string> | undefined
  /** Present for a load of one key that takes turns with other processes. */
  readonly turn: TurnRequest | undefined
}

export interface TurnRequest {
  /** How long to let other processes wait for this load. */
  readonly maxWait: number
  /** How long to wait for any one load of another process. */
  readonly wait: number
  /** Whether a caller still needs the result. If not, the load is left to any other process that is at it. */
  isWanted(): boolean
  /** Whether an entry that turns up meanwhile can serve the call. */
  accepts(entry: Entry): boolean
}

/** In place of a claim: another process has stored the entry meanwhile. */
export interface Found {
  readonly entry: Entry
}

/** In place of a claim: the load is left to another process, which the call does not wait for. */
export const CONTESTED = 'contested'

/**
 * What one load holds in its backend: the tokens of its keys, from before its method ran. Its `invalidate` gives its own
 * keys new tokens where it can, so that their entries survive. Nothing else rejects.
 */
export interface Claim extends Invalidates {
  /** For each key. One that has none cannot be stored. */
  readonly tokens: readonly (Tokens | undefined)[]
  /** Present when the method may start before `tokens` are known. */
  readonly pending?: Promise<unknown> | undefined
  /** Keeps inherited tokens in being until `release`, where tokens last only as long as something holds them. */
  hold?(token: unknown): void
  /** Gets the tokens of more names, for data that is yet to be read. One that cannot be had is `undefined`. */
  obtain(names: readonly string[]): MaybePromise<Tokens>
  /** The same for data that has been read. A name gets no token if the journal may have it since the claim. */
  confirm(names: readonly string[]): MaybePromise<Tokens>
  /** Present where all that a load asks of the store shares one time limit. A check that is cut short has failed. */
  limit?(check: Promise<boolean>): Promise<boolean>
  /** Tells what was discovered for a key, stored or not, so that its next load can claim that beforehand. */
  expectNextTime?(place: number, names: readonly string[]): void
  /** Says whether each entry was stored, or gives the reason if it never can be. */
  commit(writes: readonly Write[]): MaybePromise<readonly (boolean | WrapError)[]>
  /**
   * Stops others from waiting for this load. It may be called twice.
   *
   * @param how If it ran its course and wrote nothing, their own loads would do no better, so they all run at once.
   */
  unlock?(how: 'ran its course' | 'cut short'): void
  /** Called last, whatever happened. */
  release?(): void
}

export interface Write extends Entry {
  /** That of its key in the claim. */
  readonly place: number
  /** How long to keep it. */
  readonly lifetime: number
}
