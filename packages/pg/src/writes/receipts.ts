import { setTimeout } from 'node:timers/promises'
import type { Store } from '../store.js'

/** Receipts take turns in this many records, so a store that sweeps nothing still has a bound. */
const RECORDS = 4096

const nameOf = (xid: string): string => `pg:receipt:${Number(xid) % RECORDS}`

/** A transaction's id, and the run of the server that gave it. */
export const receiptFor = (server: string, xid: string): string => `${xid} ${server}`

const xidOf = (receipt: string): string => receipt.slice(0, receipt.indexOf(' '))

/**
 * A tracked client invalidates its own writes, and then leaves a receipt. A poll passes over those that have one, since a
 * second invalidation would cost each hot entry a second load. Losing a receipt costs no more than that.
 */
export class Receipts {
  readonly #underWay = new Set<Promise<unknown>>()

  constructor(
    private readonly store: Store,
    private readonly lifetime: number,
  ) {}

  /** Leaves receipts once an invalidation is confirmed. */
  leaveAfter(invalidation: Promise<void>, receipts: readonly string[]): void {
    const write = (receipt: string): Promise<void> => this.store.write(nameOf(xidOf(receipt)), receipt, this.lifetime)
    const left: Promise<unknown> = invalidation
      .then(() => Promise.all(receipts.map(write)))
      .catch(() => {})
      .then(() => this.#underWay.delete(left))
    this.#underWay.add(left)
  }

  /** Those of some receipts that the store lacks, even after a wait for the writers who are still at it. */
  async missing(receipts: readonly string[], patience: number): Promise<readonly string[]> {
    if (!receipts.length || receipts.length > RECORDS) return receipts
    await this.idle()
    const stored = await this.store.read(receipts.map((receipt) => nameOf(xidOf(receipt))))
    const missing = receipts.filter((receipt, index) => stored[index] !== receipt)
    if (!missing.length || !patience) return missing
    await setTimeout(patience)
    return this.missing(missing, 0)
  }

  idle(): Promise<unknown> {
    return Promise.all(this.#underWay)
  }
}
