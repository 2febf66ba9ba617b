import { AfterCollection } from '@wrap/core/internal'
import type { Entries } from './entries.js'
import type { Stored } from './stored.js'
import { isValid } from './token-table.js'

/** How many entries and tokens each write or invalidation pays for looking at. */
const LOOKS_FOR_A_CHANGE = 20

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

  constructor(private readonly entries: Entries<Stored>) {}

  /** Call it before the entry is added, so that a dead one makes room before a live one has to. */
  noteWrite(keptUntil: number): void {
    this.#noteChange()
    this.#firstExpiry = Math.min(this.#firstExpiry, keptUntil)
    this.#keepWatch()
  }

  noteInvalidation(): void {
    this.#hasInvalidated = true
    this.#noteChange()
    this.#keepWatch()
  }

  #noteChange(): void {
    if (--this.#changesToWaitFor < 0) this.#sweepIfNeeded()
  }

  #sweepIfNeeded(): void {
    if (this.#hasInvalidated || this.#firstExpiry <= Date.now()) this.#sweep()
  }

  #sweep(): void {
    const now = Date.now()
    const checksTokens = this.#hasInvalidated
    let looks = 0
    this.#hasInvalidated = false
    this.#firstExpiry = Infinity
    this.entries.deleteWhere(({ keptUntil, tokens }) => {
      if (keptUntil <= now || (checksTokens && !tokens.every(isValid))) return true
      looks += tokens.length
      this.#firstExpiry = Math.min(this.#firstExpiry, keptUntil)
      return false
    })
    this.#changesToWaitFor = looks / LOOKS_FOR_A_CHANGE
  }

  #keepWatch(): void {
    if (this.#hasInvalidated || this.#firstExpiry < Infinity) this.#afterCollection.request()
  }
}
