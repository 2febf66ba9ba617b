import { TextMap } from '@wrap/core/internal'
import { type Key, slotOf } from '../keys/key.js'
import type { Entry } from './backend.js'

/** Forgetting one early costs only a load. */
const MOST_REMEMBERED = 10_000

interface Failure {
  /** Tells the entry that the load was to replace from a later one. */
  readonly freshUntil: number
  readonly retryAt: number
}

/** The stale entries whose last load failed, and that are not to be loaded again before their `retryAfter` is over. */
export class FailedLoads {
  /** Oldest first. */
  readonly #bySlot = new TextMap<string, Failure>()

  add(key: Key, { freshUntil }: Entry, retryAfter: number): void {
    const slot = slotOf(key)
    const now = Date.now()
    this.#bySlot.delete(slot)
    for (const [oldest, { retryAt }] of this.#bySlot) {
      if (retryAt > now && this.#bySlot.size < MOST_REMEMBERED) break
      this.#bySlot.delete(oldest)
    }
    this.#bySlot.set(slot, { freshUntil, retryAt: now + retryAfter })
  }

  has(key: Key, { freshUntil }: Entry): boolean {
    const failure = this.#bySlot.get(slotOf(key))
    return failure?.freshUntil === freshUntil && Date.now() < failure.retryAt
  }
}
