import type { Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { openRelay, type Passage } from './relay.js'

/** Long enough that requests which do not wait for each other are all sent before the first reply. */
const DELAY = 10

/**
 * Stands before a server and counts round trips: the longest chain in which each request follows a reply. It goes by
 * order and not by time, so a slow machine does not add to the count.
 */
export class TripCounter {
  /** The trip of each client's latest request. A notice that Redis pushes unasked belongs to none. */
  readonly #latestTrips = new Map<Socket, number>()
  #isCounting = false
  #trips = 0
  #chunks = 0

  /** Resolves with the URL to use instead of the server's. */
  standBefore(target: string): Promise<string> {
    return openRelay(target, (passage) => this.#carry(passage))
  }

  /** The round trips that end before an action does. What it leaves to the background is not counted. */
  async tripsDuring(action: () => Promise<unknown>): Promise<number> {
    await this.#untilQuiet()
    this.#trips = 0
    this.#latestTrips.clear()
    this.#isCounting = true
    await action()
    const trips = this.#trips
    await this.#untilQuiet()
    this.#isCounting = false
    return trips
  }

  async #untilQuiet(): Promise<void> {
    for (let seen = -1; seen !== this.#chunks; await sleep(2 * DELAY)) seen = this.#chunks
  }

  #carry({ client, isReply, deliver }: Passage): void {
    this.#chunks++
    if (!isReply) this.#latestTrips.set(client, this.#trips + 1)
    if (isReply && this.#isCounting) {
      const trip = this.#latestTrips.get(client) ?? 0
      setTimeout(() => {
        this.#trips = Math.max(this.#trips, trip)
        deliver()
      }, DELAY)
    } else deliver()
  }
}
