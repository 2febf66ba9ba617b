import { inBackground } from '../../../scheduling/time.js'
import { storeTimeout } from '../../remote/health.js'
import { COMMAND_OPTIONS, onNextString } from './client.js'

/** How many times in one `timeout` it sees whether this process is running. */
const TICKS = 10
/** A timer that is later than this was held up. */
const USUAL_LATENESS = 5

interface Watched {
  readonly since: number
  /** Set once a later command has been answered. What arrives from then on is no sign that this one will be. */
  isOvertaken: boolean
  readonly reject: (error: unknown) => void
}

/**
 * Gives up on commands when a master has been silent for a whole `timeout`. Its clock stands still while this process
 * stalls, since no answer could be heard then. One timer serves all commands.
 */
export class Watchdog {
  /** Replies come in order, so a command that waits behind others is not left unanswered while parts of theirs arrive. */
  readonly hearing = { ...COMMAND_OPTIONS, typeMapping: {} }
  /** Oldest first. */
  readonly #watched: Watched[] = []
  readonly #tick: number
  #listened = 0
  #hasHeard = false
  #heardAt = 0
  /** By `performance.now()`. */
  #lastTick = 0
  #isTicking = false

  constructor(
    private readonly timeout: number,
    private readonly onTimeout: () => void,
  ) {
    this.#tick = Math.min(timeout / TICKS, 1000)
  }

  /** Settles as `answer` does, or rejects with `STORE_TIMEOUT`. */
  watch(answer: Promise<void>): Promise<void> {
    if (this.timeout === Infinity) return answer
    if (!this.#isTicking) this.#tickIn(this.#tick)
    return new Promise((resolve, reject) => {
      const watched = { since: this.#now(), isOvertaken: false, reject }
      this.#watched.push(watched)
      answer.then(
        () => resolve(this.#end(watched, true)),
        (error) => {
          this.#end(watched, false)
          reject(error)
        },
      )
    })
  }

  #end(watched: Watched, isAnswered: boolean): void {
    const place = this.#watched.indexOf(watched)
    if (place >= 0) this.#watched.splice(place, 1)
    if (place < 0 || !isAnswered) return
    this.#hasHeard = true
    if (place) for (const earlier of this.#watched.slice(0, place)) earlier.isOvertaken = true
  }

  #now(): number {
    return this.#listened + Math.min(performance.now() - this.#lastTick, this.#tick + USUAL_LATENESS)
  }

  #tickIn(delay: number): void {
    this.#isTicking = true
    this.#lastTick = performance.now()
    onNextString(this.hearing, () => {
      this.#hasHeard = true
    })
    inBackground(() => this.#onTick(), delay)
  }

  #onTick(): void {
    this.#listened = this.#now()
    this.#isTicking = false
    if (this.#hasHeard) this.#heardAt = this.#listened
    this.#hasHeard = false
    let soonest = Infinity
    for (const watched of [...this.#watched]) {
      const left = Math.max(watched.since, watched.isOvertaken ? 0 : this.#heardAt) + this.timeout - this.#listened
      if (left > 0) soonest = Math.min(soonest, left)
      else {
        this.#end(watched, false)
        this.onTimeout()
        watched.reject(storeTimeout(this.timeout))
      }
    }
    if (soonest < Infinity && !this.#isTicking) this.#tickIn(Math.min(Math.ceil(soonest), this.#tick))
  }
}
