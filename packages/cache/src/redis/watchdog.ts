import { storeTimeout } from '../remote/store-error.js'
import { inBackground } from '../scheduling/time-limit.js'

/** How many times in one `timeout` it sees whether this process is running. */
const TICKS = 10
/** A timer that is later than this was held up. */
const USUAL_LATENESS = 5

interface Watched {
  readonly deadline: number
  readonly giveUp: () => void
}

/**
 * Gives up on commands that Redis has left unanswered for a whole `timeout`. Its clock stands still while this process
 * stalls, since no answer could be heard then. One timer serves all commands.
 */
export class Watchdog {
  /** Oldest first. */
  readonly #watched = new Set<Watched>()
  readonly #tick: number
  #listened = 0
  /** By `performance.now()`. */
  #lastTick = 0
  #isTicking = false

  constructor(private readonly timeout: number) {
    this.#tick = Math.min(timeout / TICKS, 1000)
  }

  /** Settles as `answer` does, or rejects with `STORE_TIMEOUT`. */
  watch<Result>(answer: Promise<Result>, onTimeout: () => void): Promise<Result> {
    if (this.timeout === Infinity) return answer
    if (!this.#isTicking) this.#tickIn(this.#tick)
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        onTimeout()
        reject(storeTimeout(this.timeout))
      }
      const watched = { deadline: this.#now() + this.timeout, giveUp }
      this.#watched.add(watched)
      answer.then(
        (result) => this.#watched.delete(watched) && resolve(result),
        (error) => this.#watched.delete(watched) && reject(error),
      )
    })
  }

  #now(): number {
    return this.#listened + Math.min(performance.now() - this.#lastTick, this.#tick + USUAL_LATENESS)
  }

  #tickIn(delay: number): void {
    this.#isTicking = true
    this.#lastTick = performance.now()
    inBackground(() => this.#onTick(), delay)
  }

  #onTick(): void {
    this.#listened = this.#now()
    this.#isTicking = false
    for (const watched of this.#watched) {
      const left = watched.deadline - this.#listened
      if (left > 0) {
        this.#tickIn(Math.min(Math.ceil(left), this.#tick))
        return
      }
      this.#watched.delete(watched)
      watched.giveUp()
    }
  }
}
