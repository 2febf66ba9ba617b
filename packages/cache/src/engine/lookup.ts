import type { Key } from '../keys/key.js'
import { nextMoment } from '../scheduling/moment.js'
import type { Reading } from './backend.js'
import type { FlightPart } from './flight.js'
import type { Flights } from './flights.js'
import type { Item, Request } from './request.js'
import { NOTHING, take } from './take.js'

const UNREAD: Reading = {}
const NONE: readonly FlightPart[] = []

/** One request on its way through the loop. */
export class Call {
  readonly start = nextMoment()
  /** Set once the caller's code, or the method, has had the chance to change the arguments. */
  mayHaveChanged = false
  /** For a `set`: where this cache's recent invalidations stood when it was given its value. */
  valueSince: number | undefined

  constructor(readonly request: Request) {}

  /** Whether the caller still waits for any of these, and has asked to stop. */
  isCancelled(lookups: readonly Lookup[]): boolean {
    return !!this.request.cancellation?.hasAborted && lookups.some(isUnanswered)
  }
}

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
  overdue = NONE
  timeouts = 0
  /** Set once a load that it waited for has failed, perhaps for the sake of an id that this call did not ask for. */
  hasMetFailure = false
  /** A load that ends while the store is being asked is too late for the answer, and is gone afterwards. */
  #earlier: FlightPart | undefined
  /** A stuck load's successor may even begin and end in that time, and is told by being another than this one. */
  #earlierSuccessor: FlightPart | undefined

  constructor(
    readonly item: Item,
    public value: unknown,
  ) {
    this.key = item.key
  }

  /** The first answer stands: a load may go on after an old result has been served. */
  answer(value: unknown): void {
    if (this.value === NOTHING) this.value = value
  }

  /** Answers from the entry that was read, if that suits the request. */
  takeEntry(request: Request): boolean {
    this.answer(take(this.reading.entry, request, this.item, this.reading.exclusive))
    return this.value !== NOTHING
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

export function runsAlone({ ifAbsent }: Lookup): boolean {
  return ifAbsent === 'alone'
}
