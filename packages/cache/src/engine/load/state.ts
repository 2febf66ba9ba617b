import { keysAndTagsOf, slotOf } from '../../keys/key.js'
import { ForgetfulMap } from '../../keys/maps.js'
import { Background } from '../../scheduling/background.js'
import type { Classes } from '../../values/classes.js'
import { namesOf } from '../basis.js'
import { Holds } from '../context/changes.js'
import type { Dependencies, Host } from '../context/dependencies.js'
import type { Events, LoadReason } from '../events.js'
import type { Item, Request } from '../request/request.js'
import type { FlightPart } from '../share/flight.js'
import { Flights } from '../share/flights.js'
import type { Lookup } from '../share/lookup.js'
import type { Entry, MaybePromise, Store } from '../store.js'
import { Invalidator } from './invalidator.js'

export interface EngineSettings {
  readonly classes: Classes
  readonly defaultTtl: number
  readonly enabled: boolean
  readonly verify: number
}

/** What a method has said of an entry, by `currentLoad`. */
export interface Remarks {
  /** The reason that its last load in this process gave to `doNotStore`, if it gave one. */
  readonly notStored?: string
  /** What keeps the entry from other objects, and what that load gave to `note`, if anything. */
  readonly notes?: readonly string[]
}

/** A load that failed, whose entry is not to be loaded again before its `retryAfter` is over. */
interface Failure {
  /** Tells the entry that the load was to replace from a later one. */
  readonly freshUntil: number
  readonly retryAt: number
}

const WEIGHT_OF_FAILURES = 2_000_000
const WEIGHT_OF_REMARKS = 1_000_000

/** What all calls on one cache work with. */
export abstract class EngineState {
  readonly invalidator: Invalidator
  readonly background = new Background()
  readonly flights = new Flights()
  readonly holds = new Holds()
  /** Is replaced to keep the loads that are running from being stored. */
  lastDoubt: { readonly reason: string } | undefined
  // What recent loads have shown. Forgetting any of it is safe.
  readonly failures = new ForgetfulMap<Failure>(WEIGHT_OF_FAILURES)
  readonly remarks = new ForgetfulMap<Remarks>(WEIGHT_OF_REMARKS, (remarks) => JSON.stringify(remarks).length)

  constructor(
    readonly cache: Host,
    readonly store: Store,
    readonly events: Events,
    readonly settings: EngineSettings,
  ) {
    this.invalidator = new Invalidator(store, events)
    store.keepTrackOf?.(() => this.flights.bases())
  }

  /** Call it before the caller has the result. */
  abstract noteHit(request: Request, item: Item, entry: Entry): void

  /** Keeps what a load has said of itself for `explain`, and tells the log and the listeners. */
  noteLoad(
    { kind, policy: { source }, owner }: Request,
    parts: readonly FlightPart[],
    dependencies: Dependencies,
    stored: MaybePromise<readonly FlightPart[]>,
    reason: LoadReason,
    duration: number,
  ): void {
    const { remarks, events } = this
    const { whyNotStored: notStored, notes } = dependencies
    for (const { key } of parts) {
      if (notStored !== undefined || notes)
        remarks.set(slotOf(key), { ...(notStored !== undefined && { notStored }), ...(notes && { notes: [...notes] }) })
      else if (!remarks.isEmpty) remarks.delete(slotOf(key))
      if (!events.log) continue
      const { tags } = keysAndTagsOf(dependencies.basis ? namesOf(dependencies.basis) : [])
      if (tags.length) events.log('depend %s %j: tags %j', source.label, key.text, tags)
      for (const note of [...(notes ?? []), owner?.note ?? []].flat())
        events.log('note %s %j: %j', source.label, key.text, note)
      if (notStored !== undefined) events.log('not stored %s %j: %j', source.label, key.text, notStored)
    }
    if (kind !== 'read' || !events.isHeard('load')) return
    const tell = (taken: readonly FlightPart[]): void => {
      const areTaken = new Set(taken)
      for (const part of parts)
        events.emit('load', { key: part.key.text, source: source.label, reason, duration, stored: areTaken.has(part) })
    }
    if (stored instanceof Promise) this.background.add(stored.then(tell))
    else tell(stored)
  }

  /** For `retryAfter`. */
  noteFailure(lookups: readonly Lookup[], retryAfter: number): void {
    const retryAt = Date.now() + retryAfter
    for (const { key, reading } of lookups)
      if (reading.entry) this.failures.set(slotOf(key), { freshUntil: reading.entry.freshUntil, retryAt })
  }
}
