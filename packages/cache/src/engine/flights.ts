import { BySlot } from '../keys/by-slot.js'
import { type Key, sameItems } from '../keys/key.js'
import type { FlightPart } from './flight.js'
import { currentFrame, findFrame } from './frames.js'

const NONE: readonly FlightPart[] = []

/** The loads that are under way in one cache, by key. A key has several when one has been invalidated, or is overdue. */
export class Flights {
  /** Oldest first. */
  readonly #loads = new BySlot<readonly FlightPart[]>()
  /** Apart, since nobody joins them, and there may be any number. */
  readonly #puts = new BySlot<Set<FlightPart>>()

  /** The newest load of an entry under the same tags, if it can still be joined. */
  newest(key: Key): FlightPart | undefined {
    const part = this.#loads.get(key)?.findLast((each) => sameItems(each.key.tags, key.tags))
    return part?.isJoinable ? part : undefined
  }

  /** Whether the running code is part of a load of this entry, as when a method calls itself or an override `super`. */
  encloses(key: Key): boolean {
    const innermost = currentFrame()
    if (!innermost) return false
    const [loads = NONE, puts] = [this.#loads.get(key), this.#puts.get(key)]
    const parts = puts ? [...loads, ...puts] : loads
    return parts.length > 0 && !!findFrame(innermost, ({ id }) => parts.some(({ flight }) => flight.id === id))
  }

  addLoad(part: FlightPart): void {
    const { key } = part
    const earlier = this.#loads.get(key)
    for (const other of earlier ?? NONE)
      if (other.flight.isOverdue && sameItems(other.key.tags, key.tags)) other.successor = part
    this.#loads.set(key, earlier ? [...earlier, part] : [part])
  }

  /** Puts that overlap are all outdated: nobody knows in which order they reach their database. */
  addPut(part: FlightPart): void {
    const puts = this.#puts.get(part.key) ?? new Set()
    // If there are more, they have outdated each other.
    const [other] = puts
    if (other) {
      other.isOutdated = true
      part.isOutdated = true
    }
    this.#puts.set(part.key, puts.add(part))
  }

  /** A part that has its result outdates the older loads, or if it is a put's, them all. Call it before that is stored. */
  overtake(part: FlightPart): void {
    for (const older of this.#loads.get(part.key) ?? NONE) {
      if (older === part) return
      if (older.flight.isOverdue && !older.isOutdated) older.flight.request.cancellation?.abortInBackground()
      older.isOutdated = true
    }
  }

  remove(part: FlightPart): void {
    const { key } = part
    const puts = this.#puts.get(key)
    if (puts?.delete(part) && !puts.size) this.#puts.delete(key)

    const others = this.#loads.get(key)?.filter((other) => other !== part)
    if (others?.length) this.#loads.set(key, others)
    else if (others) this.#loads.delete(key)
  }
}
