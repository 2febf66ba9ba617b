import { AfterCollection, append, createRing, type Link, unlink } from '@wrap/core/internal'
import type { Entry, Expiry } from './entry.js'

/** What an evictor needs of its table. */
interface Evictable {
  readonly size: number
  readonly rules: { readonly maxSize: number | undefined }
  drop(entry: Entry): void
}

/** Drops a table's entries that have expired, that exceed `maxSize`, or that no call can reach. It uses no timer. */
export class Evictor {
  /** The entries of a table that has a `maxSize`. */
  readonly byUse: Link = createRing()
  /** How many entries `maxSize` has pushed out. */
  evictions = 0
  readonly #byExpiry = createRing()
  #weakEntries: Set<Entry> | undefined
  #nextSweep: AfterCollection | undefined

  constructor(private readonly table: Evictable) {}

  markUsed(entry: Entry): void {
    unlink(entry)
    append(this.byUse, entry)
  }

  expireAfter(entry: Entry, ttl: number): void {
    const ring = this.#byExpiry
    entry.expiry = { older: ring, newer: ring, entry, time: Date.now() + ttl }
    append(ring, entry.expiry)
    this.#sweepLater()
  }

  dropWhenUnreachable(entry: Entry): void {
    this.#weakEntries ??= new Set()
    this.#weakEntries.add(entry)
    this.#sweepLater()
  }

  /** Lets go of an entry that the table has dropped. */
  release(entry: Entry): void {
    unlink(entry)
    // A promise that never settles holds its entry, which must not hold its old neighbours.
    entry.older = entry
    entry.newer = entry
    if (entry.expiry !== undefined) unlink(entry.expiry)
    if (entry.weakResult !== undefined) {
      this.#weakEntries?.delete(entry)
      entry.weakResult.release()
    }
  }

  /** Drops what has expired, then what exceeds `maxSize`. */
  trim(): void {
    const { table } = this
    while (this.#firstToExpire?.isExpired) table.drop(this.#firstToExpire)
    const { maxSize } = table.rules
    while (maxSize !== undefined && table.size > maxSize) {
      table.drop(this.byUse.newer as Entry)
      this.evictions++
    }
  }

  get #firstToExpire(): Entry | undefined {
    const ring = this.#byExpiry
    return ring.newer === ring ? undefined : (ring.newer as Expiry).entry
  }

  #sweepLater(): void {
    this.#nextSweep ??= new AfterCollection(() => this.#sweep())
    this.#nextSweep.request()
  }

  /** Runs after each garbage collection, for as long as any entry can expire or become unreachable. */
  #sweep(): void {
    this.trim()
    for (const entry of this.#weakEntries ?? []) {
      if (entry.weakResult?.isUnreachable) this.table.drop(entry)
    }
    if (this.#firstToExpire || this.#weakEntries?.size) this.#sweepLater()
  }
}
