import { WrapError } from '@wrap/core'
import { inBackground } from '../../scheduling/time.js'

/** Whether a store, or one master of a cluster, is failing. */
export class Health {
  /** Apart, because a store that is full or read-only can go on serving hits. */
  readonly reads: Breaker
  readonly writes: Breaker
  /** Until then there is nothing for a success to change. */
  hasFailed = false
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
    this.hasFailed = true
    this.#timedOutAt = isStoreTimeout(error) ? performance.now() : undefined
    breaker.failed(breaker === this.writes && !isStoreTimeout(error))
    return error
  }

  stop(): void {
    this.reads.stop()
    this.writes.stop()
  }
}

const FAILURES_TO_OPEN = 3

/** How long to wait before each new attempt to reach a failing store: soon at first, then once a second. */
export function backoff(attempt: number): number {
  return Math.min(50 * 2 ** attempt, 1000)
}

/**
 * Stops calls from waiting on a failing store. Probes in the background find out when it is back, at no call's cost.
 */
export class Breaker {
  isOpen = false
  #failures = 0
  #isProbing = false
  #timer: ReturnType<typeof setTimeout> | undefined
  #stopped = false

  /** @param probe Resolves when the store works. */
  constructor(private readonly probe: () => Promise<unknown>) {}

  succeeded(): void {
    this.#failures = 0
    this.isOpen = false
  }

  /** @param mayBeOfRecord Whether the store may have refused just one record, such as a large one. Then a probe decides. */
  failed(mayBeOfRecord: boolean): void {
    if (++this.#failures < FAILURES_TO_OPEN) return
    if (!mayBeOfRecord) this.isOpen = true
    if (this.#isProbing || this.#stopped) return
    this.#isProbing = true
    if (this.isOpen) this.#probeLater(0)
    else void this.#probe(0)
  }

  stop(): void {
    this.#stopped = true
    clearTimeout(this.#timer)
  }

  #probeLater(attempt: number): void {
    if (!this.#stopped) this.#timer = inBackground(() => this.#probe(attempt + 1), backoff(attempt))
  }

  async #probe(attempt: number): Promise<void> {
    try {
      if (this.#failures >= FAILURES_TO_OPEN) await this.probe().then(() => this.succeeded())
    } catch {
      this.isOpen = this.#failures >= FAILURES_TO_OPEN
    }
    this.#isProbing = this.isOpen
    if (this.isOpen) this.#probeLater(attempt)
  }
}

/** Reports a store's failure without its credentials, which clients put into messages and onto their errors. */
export function storeError(failure: unknown = 'it has stopped answering'): WrapError {
  if (failure instanceof WrapError) return failure
  const { message, code } = Object(failure) as { message?: string; code?: unknown }
  const text = `${message || code || failure}`.replace(/\/\/\S*@/g, '//***@')
  const cause = Object.assign(new Error(text), { code })
  return new WrapError('STORE_FAILED', `the store failed (${text}). Calls run uncached until it is back.`, { cause })
}

export function storeTimeout(timeout: number): WrapError {
  return new WrapError(
    'STORE_TIMEOUT',
    `the store did not answer within ${timeout} ms. Calls run uncached until it is back. If it is only slow, raise timeout.`,
  )
}

export function isStoreTimeout(failure: unknown): boolean {
  return failure instanceof WrapError && failure.code === 'STORE_TIMEOUT'
}

/** A raw value that the store's serializer chokes on says nothing of the store's health. */
export function unserializable(error: unknown): WrapError {
  const [reason] = String(Object(error).message ?? error).split('\n')
  return new WrapError('UNSTORABLE_VALUE', `the store cannot hold a result (${reason}). Leave serialize on.`)
}
