import type { Key } from '../../keys/key.js'
import { NONE } from '../basis.js'
import type { Item, Request } from '../request/request.js'
import { NOTHING } from '../request/take.js'
import type { Reading } from '../store.js'
import type { FlightPart } from './flight.js'
import type { Flights } from './flights.js'

const UNREAD: Reading = {}

/** The search for the value of one item: in an entry, in another call's load, or in a load of its own. */
export class Lookup {
  /** What is read and claimed for it. */
  key: Key
  reading = UNREAD
  /** What it does when it finds no entry. One that runs `alone` is neither served, shared nor stored. */
  ifAbsent: 'join' | 'load' | 'alone' = 'join'
  hasMissed = false
  /** Set if it has an old entry to fall back on: when its `staleIfSlow` ends, by `performance.now()`. */
  slowAt: number | undefined
  /** The load that it is about to join, or has. */
  joined: FlightPart | undefined
  /** The loads that it has given up on. One of them may still end before its successor does. */
  overdue: readonly FlightPart[] = NONE
  timeouts = 0
  /** Set once a load that it waited for has failed, perhaps for the sake of an id that this call did not ask for. */
  hasMetFailure = false
  /** A load that ends while the store is being asked is too late for the answer, and is gone afterwards. */
  #earlier: FlightPart | undefined
  /** A stuck load's successor may even begin and end in that time, and is told by being another than this one. */
  #earlierSuccessor: FlightPart | undefined

  /** @param value `NOTHING` until it is answered. The first answer stands, since a load may go on after an old result. */
  constructor(
    readonly item: Item,
    public value: unknown,
  ) {
    this.key = item.key
  }

  runAlone({ outerLoads }: Request): void {
    this.ifAbsent = 'alone'
    this.key = outerLoads?.beyondTheirOwn(this.key) ?? this.key
  }

  /** Call it just before the store is asked. */
  noteLoads(flights: Flights): void {
    this.#earlier = flights.newest(this.key)
    this.#earlierSuccessor = this.overdue.at(-1)?.successor
  }

  /** The newest load of its key, which may have ended since the store was asked. */
  latestLoad(flights: Flights): FlightPart | undefined {
    const successor = this.overdue.at(-1)?.successor
    return flights.newest(this.key) ?? this.#earlier ?? (successor === this.#earlierSuccessor ? undefined : successor)
  }
}

export function isUnanswered({ value }: Lookup): boolean {
  return value === NOTHING
}

/** Whether the caller still waits for any of these, and has asked to stop. */
export function isCancelled({ cancellation }: Request, lookups: readonly Lookup[]): boolean {
  return !!cancellation?.hasAborted && lookups.some(isUnanswered)
}
