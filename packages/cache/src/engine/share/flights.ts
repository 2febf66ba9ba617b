import { type Key, sameItems } from '../../keys/key.js'
import { BySlot } from '../../keys/maps.js'
import { type Basis, NONE } from '../basis.js'
import { currentFrame, findFrame } from '../context/frames.js'
import type { FlightPart } from './flight.js'

/** The loads that are under way in one cache, by key. A key has several when one has been invalidated, or is overdue. */
export class Flights {
  /** Oldest first. */
  readonly loads = new BySlot<FlightPart[]>()
  /** Apart, since nobody joins them, and there may be any number. */
  readonly #puts = new BySlot<Set<FlightPart>>()

  /** All that the loads under way stand on so far. */
  bases(): Basis[] {
    const parts = [...this.loads.values(), ...this.#puts.values()].flatMap((each) => [...each])
    return parts.flatMap((part) => part.flight.basesSoFar(part))
  }

  /** The newest load of an entry under the same tags, if it can still be joined. */
  newest(key: Key): FlightPart | undefined {
    const part = this.loads.size
      ? this.loads.get(key)?.findLast((each) => sameItems(each.key.tags, key.tags))
      : undefined
    return part?.isJoinable ? part : undefined
  }

  /** Whether the running code is part of a load of this entry, as when a method calls itself or an override `super`. */
  encloses(key: Key): boolean {
    const innermost = currentFrame()
    if (!innermost) return false
    const [loads = NONE, puts] = [this.loads.get(key), this.#puts.get(key)]
    const parts = puts ? [...loads, ...puts] : loads
    return parts.length > 0 && !!findFrame(innermost, ({ id }) => parts.some(({ flight }) => flight.id === id))
  }

  addLoad(part: FlightPart): void {
    const { key } = part
    const loads = this.loads.get(key) ?? []
    for (const other of loads) if (other.flight.isOverdue && sameItems(other.key.tags, key.tags)) other.successor = part
    if (loads.push(part) === 1) this.loads.set(key, loads)
  }

  /** A part that has its result outdates the older loads, or if it is a put's, them all. Call it before that is stored. */
  overtake(part: FlightPart): void {
    for (const older of this.loads.get(part.key) ?? NONE) {
      if (older === part) return
      if (older.flight.isOverdue && !older.isOutdated) older.flight.request.cancellation?.abortInBackground()
      older.isOutdated = true
    }
  }

  remove(part: FlightPart): void {
    const { key } = part
    if (part.flight.request.kind === 'read') {
      const loads = this.loads.get(key) as FlightPart[]
      loads.splice(loads.indexOf(part), 1)
      if (!loads.length) this.loads.delete(key)
    } else {
      const puts = this.#puts.get(key)
      if (puts?.delete(part) && !puts.size) this.#puts.delete(key)
    }
  }

  /** Puts that overlap are all outdated: nobody knows in which order they reach their database. */
  addPut(part: FlightPart): void {
    const puts = this.#puts.get(part.key) ?? new Set()
    // If there are more, they have outdated each other.
    const [other] = puts
    if (other) other.isOutdated = part.isOutdated = true
    this.#puts.set(part.key, puts.add(part))
  }
}
