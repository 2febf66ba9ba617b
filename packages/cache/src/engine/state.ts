import { ForgetfulMap } from '../keys/forgetful-map.js'
import { Background } from '../scheduling/background.js'
import type { Classes } from '../values/classes.js'
import type { Backend, Entry } from './backend.js'
import type { Host } from './dependencies.js'
import type { Events } from './events.js'
import { Flights } from './flights.js'
import { Holds } from './holds.js'
import { Invalidator } from './invalidator.js'
import type { Item, Request } from './request.js'
import { SharingHistory } from './sharing-history.js'
import { TagConflicts } from './tag-conflicts.js'
import { Verifier } from './verifier.js'

export interface EngineSettings {
  readonly classes: Classes
  readonly defaultTtl: number
  readonly enabled: boolean
  readonly verify?: number | undefined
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
export class EngineState {
  readonly classes: Classes
  readonly defaultTtl: number
  readonly invalidator: Invalidator
  readonly verifier: Verifier
  readonly background = new Background()
  readonly flights = new Flights()
  readonly holds = new Holds()
  /** Is replaced to keep the loads that are running from being stored. */
  lastDoubt: { readonly reason: string } | undefined
  // What recent loads have shown. Forgetting any of it is safe.
  readonly failures = new ForgetfulMap<Failure>(WEIGHT_OF_FAILURES)
  readonly sharing = new SharingHistory()
  readonly tagConflicts = new TagConflicts()
  readonly remarks = new ForgetfulMap<Remarks>(WEIGHT_OF_REMARKS, (remarks) => JSON.stringify(remarks).length)

  constructor(
    readonly cache: Host,
    readonly backend: Backend,
    readonly events: Events,
    { classes, defaultTtl, verify = 0 }: EngineSettings,
  ) {
    this.classes = classes
    this.defaultTtl = defaultTtl
    this.invalidator = new Invalidator(backend, events)
    this.verifier = new Verifier(this, verify)
  }

  noteHit(request: Request, item: Item, entry: Entry): void {
    this.events.hit(item.key, request.policy.source)
    this.verifier.sample(request, item, entry)
  }
}
