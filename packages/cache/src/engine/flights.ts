import { BySlot } from '../keys/by-slot.js'
import { type Key, sameItems } from '../keys/key.js'
import type { Slot } from './flight.js'
import { currentFrame, findFrame } from './frames.js'

const NONE: readonly Slot[] = []

/** The loads that are under way in one cache, by key. A key has several when one has been invalidated, or is overdue. */
export class Flights {
  /** Oldest first. */
  readonly #loads = new BySlot<readonly Slot[]>()
  /** Apart, since nobody joins them, and there may be any number. */
  readonly #puts = new BySlot<Set<Slot>>()

  /** The newest load of an entry under the same tags, if it can still be joined. */
  newest(key: Key): Slot | undefined {
    const slot = this.#loads.get(key)?.findLast((each) => sameItems(each.key.tags, key.tags))
    return slot?.isJoinable ? slot : undefined
  }

  /** Whether the running code is part of a load of this entry, as when a method calls itself or an override `super`. */
  encloses(key: Key): boolean {
    const innermost = currentFrame()
    if (!innermost) return false
    const [loads = NONE, puts] = [this.#loads.get(key), this.#puts.get(key)]
    const slots = puts ? [...loads, ...puts] : loads
    return slots.length > 0 && !!findFrame(innermost, ({ id }) => slots.some(({ flight }) => flight.id === id))
  }

  addLoad(slot: Slot): void {
    const { key } = slot
    const earlier = this.#loads.get(key)
    for (const other of earlier ?? NONE)
      if (other.flight.isOverdue && sameItems(other.key.tags, key.tags)) other.successor = slot
    this.#loads.set(key, earlier ? [...earlier, slot] : [slot])
  }

  /** Puts that overlap are all outdated: nobody knows in which order they reach their database. */
  addPut(slot: Slot): void {
    const puts = this.#puts.get(slot.key) ?? new Set()
    // If there are more, they have outdated each other.
    const [other] = puts
    if (other) {
      other.isOutdated = true
      slot.isOutdated = true
    }
    this.#puts.set(slot.key, puts.add(slot))
  }

  /** A slot that has its result outdates the older loads, or if it is a put's, them all. Call it before that is stored. */
  overtake(slot: Slot): void {
    for (const older of this.#loads.get(slot.key) ?? NONE) {
      if (older === slot) return
      if (older.flight.isOverdue && !older.isOutdated) older.flight.request.cancellation?.abortInBackground()
      older.isOutdated = true
    }
  }

  remove(slot: Slot): void {
    const { key } = slot
    const puts = this.#puts.get(key)
    if (puts?.delete(slot) && !puts.size) this.#puts.delete(key)

    const others = this.#loads.get(key)?.filter((other) => other !== slot)
    if (others?.length) this.#loads.set(key, others)
    else if (others) this.#loads.delete(key)
  }
}
