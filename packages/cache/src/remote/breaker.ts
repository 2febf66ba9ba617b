import { inBackground } from '../scheduling/time-limit.js'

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
