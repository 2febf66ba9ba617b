import { AfterCollection, append, createRing, type Link, unlink } from '@wrap/core/internal'
import type { Alias, Entry } from '../../engine/store.js'
import { BySlot } from '../../keys/maps.js'
import { ownCopy } from '../../values/own-copy.js'
import type { Journal } from './journal.js'

/** How much a memory store may hold. Past either, the least recently used entry goes. */
export interface Bounds {
  readonly maxSize: number
  readonly maxBytes: number
}

const DEFAULT_MAX_SIZE = 10_000
const SHARE_OF_HEAP = 0.25
const BYTES_WHERE_HEAP_IS_UNKNOWN = 256 * 1024 * 1024

export function boundsOf({ maxSize = DEFAULT_MAX_SIZE, maxBytes = defaultMaxBytes() }: Partial<Bounds> = {}): Bounds {
  return { maxSize, maxBytes }
}

function defaultMaxBytes(): number {
  try {
    const limit = globalThis.process?.getBuiltinModule?.('node:v8').getHeapStatistics().heap_size_limit
    return limit ? Math.floor(limit * SHARE_OF_HEAP) : BYTES_WHERE_HEAP_IS_UNKNOWN
  } catch {
    // Other runtimes have the module, but not all of it.
    return BYTES_WHERE_HEAP_IS_UNKNOWN
  }
}

/** An entry in this process. Only its `EntryMap` changes it. */
export interface Stored extends Entry, Link {
  readonly keptUntil: number
  /** An estimate. */
  readonly bytes: number
  newer: Stored
  /** Where it is listed by its alias, and under what. */
  aliases: Map<unknown, Stored> | undefined
  argument: unknown
}

/** A `Map` is slow with very long texts. */
const LONGEST_ALIAS = 16_000

/** A bounded map by cache key or by alias, from which the least recently used entry goes first. */
export class EntryMap {
  readonly byKey = new BySlot<Stored>()
  readonly #byAlias = new WeakMap<object, Map<unknown, Stored>>()
  readonly #used = createRing() as Stored
  #bytes = 0
  #lastMethod: object | undefined
  #lastAliases: Map<unknown, Stored> | undefined

  constructor(readonly bounds: Bounds) {}

  getByAlias(method: object, argument: unknown): Stored | undefined {
    if (method !== this.#lastMethod) {
      this.#lastMethod = method
      this.#lastAliases = this.#byAlias.get(method)
    }
    return this.#lastAliases?.get(argument)
  }

  noteUse(entry: Stored): void {
    unlink(entry)
    append(this.#used, entry)
  }

  /** An entry keeps the first alias that it is given, until it leaves. */
  addAlias(entry: Stored, { method, argument }: Alias): void {
    if (entry.aliases || (typeof argument === 'string' && argument.length > LONGEST_ALIAS)) return
    entry.argument = typeof argument === 'string' ? ownCopy(argument) : argument
    entry.aliases = this.#byAlias.get(method)
    if (!entry.aliases) {
      entry.aliases = new Map()
      this.#byAlias.set(method, entry.aliases)
      this.#lastMethod = undefined
    }
    entry.aliases.set(entry.argument, entry)
  }

  set({ key, snapshot, freshUntil, basis }: Entry, keptUntil: number, bytes: number, alias: Alias | undefined): void {
    const ring = this.#used
    const entry: Stored = {
      key,
      snapshot,
      freshUntil,
      basis,
      keptUntil,
      bytes,
      older: ring,
      newer: ring,
      aliases: undefined,
      argument: undefined,
    }
    this.delete(this.byKey.get(key))
    this.byKey.set(key, entry)
    if (alias) this.addAlias(entry, alias)
    append(ring, entry)
    this.#bytes += bytes
    while (this.byKey.size > this.bounds.maxSize || this.#bytes > this.bounds.maxBytes) this.delete(ring.newer)
  }

  delete(entry: Stored | undefined): void {
    if (!entry) return
    this.byKey.delete(entry.key)
    entry.aliases?.delete(entry.argument)
    unlink(entry)
    this.#bytes -= entry.bytes
  }

  deleteWhere(isDead: (entry: Stored) => boolean): void {
    // One that has been taken out still points at the next.
    for (let entry = this.#used.newer; entry !== this.#used; entry = entry.newer) if (isDead(entry)) this.delete(entry)
  }
}

/** How many names each write or invalidation pays for looking at. */
const LOOKS_FOR_A_CHANGE = 10

/**
 * Drops expired and invalidated entries that nobody reads: after each garbage collection, and after as many changes as
 * pay for the look at them all. It needs no timer.
 */
export class Sweeper {
  readonly #afterCollection = new AfterCollection(() => {
    this.#sweepIfNeeded()
    this.#keepWatch()
  })
  #firstExpiry = Infinity
  #hasInvalidated = false
  #changesToWaitFor = 0

  /** @param dropped Hears of each entry that it drops. */
  constructor(
    private readonly entries: EntryMap,
    private readonly journal: Journal,
    private readonly dropped: (entry: Stored) => void,
  ) {}

  /** Call it before the entry is added, so that a dead one makes room before a live one has to. */
  noteWrite(keptUntil: number): void {
    if (--this.#changesToWaitFor < 0) this.#sweepIfNeeded()
    this.#firstExpiry = Math.min(this.#firstExpiry, keptUntil)
    this.#keepWatch()
  }

  noteInvalidation(): void {
    this.#hasInvalidated = true
    if (--this.#changesToWaitFor < 0) this.#sweepIfNeeded()
    this.#keepWatch()
  }

  #sweepIfNeeded(): void {
    if (this.#hasInvalidated || this.#firstExpiry <= Date.now()) this.sweep()
  }

  sweep(): void {
    const now = Date.now()
    let looks = 0
    this.#hasInvalidated = false
    this.#firstExpiry = Infinity
    this.entries.deleteWhere((entry) => {
      const { keptUntil, basis } = entry
      if (keptUntil <= now || !this.journal.vouchesFor(basis)) {
        this.dropped(entry)
        return true
      }
      looks += basis.size
      this.#firstExpiry = Math.min(this.#firstExpiry, keptUntil)
      return false
    })
    this.#changesToWaitFor = looks / LOOKS_FOR_A_CHANGE
  }

  #keepWatch(): void {
    if (this.#hasInvalidated || this.#firstExpiry < Infinity) this.#afterCollection.request()
  }
}
