import type { WrapError } from '@wrap/core'
import { Breaker } from './breaker.js'
import { isStoreTimeout, storeError } from './store-error.js'

/** Whether a store, or one master of a cluster, is failing. */
export class Health {
  /** Apart, because a store that is full or read-only can go on serving hits. */
  readonly reads: Breaker
  readonly writes: Breaker
  /** When its last failure was, by `performance.now()`, if that was a timeout and it has not answered since. */
  #timedOutAt: number | undefined

  /** Each probe resolves when the store works. */
  constructor(probeReads: () => Promise<unknown>, probeWrites: () => Promise<unknown>) {
    this.reads = new Breaker(() => probeReads().then(() => this.succeeded(this.reads)))
    this.writes = new Breaker(() => probeWrites().then(() => this.succeeded(this.writes)))
  }

  /**
   * Whether it is useless to wait. A store that fails quickly costs nothing to ask, and one that refuses writes may still
   * delete.
   *
   * @param since When the call that asks first turned to the store. One timeout is all that a call is to suffer.
   */
  isHanging(since = Infinity): boolean {
    const at = this.#timedOutAt
    return at !== undefined && (at >= since || this.reads.isOpen || this.writes.isOpen)
  }

  succeeded(breaker: Breaker): void {
    breaker.succeeded()
    if (!this.reads.isOpen && !this.writes.isOpen) this.#timedOutAt = undefined
  }

  /** Gives the failure as it is to be reported. */
  failed(breaker: Breaker, failure: unknown): WrapError {
    const error = storeError(failure)
    this.#timedOutAt = isStoreTimeout(error) ? performance.now() : undefined
    breaker.failed(breaker === this.writes && !isStoreTimeout(error))
    return error
  }

  stop(): void {
    this.reads.stop()
    this.writes.stop()
  }
}
