import type { WrapError } from '@wrap/core'
import type { Key } from '../keys/key.js'
import type { Snapshot } from '../values/snapshot.js'
import type { Basis, Position } from './basis.js'

export type MaybePromise<Value> = Value | Promise<Value>

/** Where entries are kept, and invalidated. What takes a list answers with one, place for place. */
export interface Store extends Invalidates {
  /** Set when no other process shares it. */
  readonly isInProcess?: true
  /** Present when it has entries at hand. */
  readonly nearby?: Nearby | undefined
  /** Present when it has memory in this process. */
  readonly shelf?: Shelf
  /** Never rejects: a store that fails has no entry. */
  read(keys: readonly Key[]): MaybePromise<readonly Reading[]>
  /** Readies a load of keys that have just been read. Never rejects. */
  claim(request: ClaimRequest): MaybePromise<Claim | Found | typeof CONTESTED>
  /** Whether none of its names had been invalidated when this was called. Never rejects: in doubt, one had. */
  holds(basis: Basis): MaybePromise<boolean>
  /** Present in a store that forgets old invalidations, and first looks at what the loads under way stand on. */
  keepTrackOf?(bases: () => Iterable<Basis>): void
  /** Finds what is kept for a key, dead or alive, and changes nothing. Rejects if the store fails. */
  inspect(key: Key): MaybePromise<Inspection>
  /** Plain texts beside the entries, which no invalidation reaches. Both reject if the store fails. */
  readRecords(names: readonly string[]): MaybePromise<readonly (string | undefined)[]>
  writeRecord(name: string, text: string, lifetime: number): MaybePromise<void>
  /** Present when it does anything that no call waits for. Never rejects. */
  idle?(): Promise<void>
  close(): Promise<void>
}

export interface Invalidates {
  /** Rejects unless it is confirmed. */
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

/** Keeps the pieces of loads, as entries that stay in this process. */
export interface Shelf {
  /** It is earlier than the data that is read from now on. */
  position(): Position | undefined
  find(key: Key): MaybePromise<Entry | undefined>
  /** Goes by the invalidations that `find` has heard of. */
  holds(basis: Basis): boolean
  keep(entry: Entry): void
}

/** A second name for an entry, by which it is found without making its key: a method, and the argument that decides. */
export interface Alias {
  readonly method: object
  readonly argument: string | number
}

export interface Entry {
  readonly key: Key
  readonly snapshot: Snapshot
  /** When its `ttl` ends, by `Date.now()`. */
  readonly freshUntil: number
  readonly basis: Basis
}

export interface Reading {
  /** Not invalidated, but perhaps past its `ttl`. */
  readonly entry?: Entry | undefined
  /** Set when nothing else holds the entry's snapshot, so that its data needs no copy. */
  readonly isExclusive?: boolean
  /** Set when the store could not be asked. */
  readonly hasFailed?: boolean
  /** What became of an earlier entry, as far as that is known without asking again: the names that ended it, if any did. */
  fate?(): readonly string[] | undefined
}

export interface Inspection {
  /** Absent in the process. */
  readonly storeKey?: string | undefined
  readonly remains?: Remains | undefined
}

/** An entry, or what is left of it. */
export interface Remains {
  /** Absent once the result has been dropped. */
  readonly snapshot?: Snapshot | undefined
  readonly freshUntil: number
  readonly names: ReadonlySet<string>
  /** Those of them that have been invalidated. */
  readonly invalidated: readonly string[]
}

/** What decides how long a load's tokens must last. Times are in milliseconds. */
export interface Lifetimes {
  /** How long the entries are expected to be kept, and the load to take at most. */
  readonly lifetime: number
  readonly loadTime: number
  /** How long the entries that are built on these are expected to be kept. */
  readonly enclosingLifetime: number
  readonly servesStale: boolean
}

export interface ClaimRequest<Own extends Reading = Reading> extends Lifetimes {
  /** Each key, with what this store has just read for it. */
  readonly misses: readonly { readonly key: Key; readonly reading: Own }[]
  /** Whether the load will take tags from its result. */
  readonly hasLateTags: boolean
  /** The names that a put is known to invalidate. */
  readonly invalidates: ReadonlySet<string> | undefined
  /** Present for a load of one key that is worth taking turns with other processes for. */
  readonly turn: TurnRequest | undefined
}

export interface TurnRequest {
  /** How long to wait for any one load of another process, and to let them wait for this one. */
  readonly maxWait: number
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

/** A time, by where the journal stood then, if that is known. */
export interface Since {
  readonly position: Position | undefined
}

/**
 * A store's side of one load, from before its method ran. Its `invalidate` is for a put, whose own entries it spares where
 * it can. Nothing else rejects: what a store cannot vouch for has no basis.
 */
export interface Claim extends Invalidates, Since {
  /** For each key, what its own names stood on before the method ran. */
  readonly bases: readonly (Basis | undefined)[]
  /** For names that are yet to be known, whose data may be as old as this call. */
  now(): MaybePromise<Since>
  /** For each list of more names, whose data is yet to be read, or has been read at any time `since`. */
  standOn(lists: readonly (readonly string[])[], since?: Since): MaybePromise<readonly (Basis | undefined)[]>
  /** Present where all that a load asks of the store shares one time limit. A check that is cut short has failed. */
  limit?(check: Promise<boolean>): Promise<boolean>
  /** Tells what a key's load has discovered, stored or not, so that its next load can claim that beforehand. */
  expectNextTime?(place: number, names: Iterable<string>): void
  /** Says whether each entry was stored, or gives the reason if it never can be. */
  commit(writes: readonly Write[]): MaybePromise<readonly (boolean | WrapError)[]>
  /** Set where this process's next read follows the commit, so that no caller need wait for it. */
  readonly commitsBehindCaller?: boolean
  /**
   * Stops other processes from waiting for this load, once its commit is through. It may be called twice.
   *
   * @param how If it ran its course and wrote nothing, their own loads would do no better, so they all run at once.
   */
  unlock?(how: 'ran its course' | 'cut short'): void
}

export interface Write extends Entry {
  /** That of its key in the claim. */
  readonly place: number
  readonly alias?: Alias | undefined
  /** How long to keep it: while it is fresh, and then for the stale modes. */
  readonly lifetime: number
}
