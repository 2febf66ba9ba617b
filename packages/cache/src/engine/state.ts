import { ForgetfulMap } from '../keys/forgetful-map.js'
import { Background } from '../scheduling/background.js'
import type { Classes } from '../values/classes.js'
import type { Backend } from './backend.js'
import type { Events } from './events.js'
import { FailedLoads } from './failed-loads.js'
import { Flights } from './flights.js'
import { Invalidator } from './invalidator.js'
import { SharingHistory } from './sharing-history.js'
import { TagConflicts } from './tag-conflicts.js'
import { Verifier } from './verifier.js'

export interface EngineSettings {
  readonly classes: Classes
  readonly defaultTtl: number
  readonly enabled: boolean
  readonly verify?: number | undefined
}

/** What a method has said of its last load, by `currentLoad`. */
export interface Remarks {
  readonly notStored?: string
  readonly notes?: readonly string[]
}

const WEIGHT_OF_REMARKS = 1_000_000

/** What all calls on one cache work with. */
export class EngineState {
  readonly classes: Classes
  readonly defaultTtl: number
  readonly invalidator: Invalidator
  readonly verifier: Verifier
  readonly background = new Background()
  readonly flights = new Flights()
  // What recent loads have shown. Forgetting any of it is safe.
  readonly failedLoads = new FailedLoads()
  readonly sharing = new SharingHistory()
  readonly tagConflicts = new TagConflicts()
  readonly remarks = new ForgetfulMap<Remarks>(WEIGHT_OF_REMARKS, (remarks) => JSON.stringify(remarks).length)

  /** @param cache The object that users know. */
  constructor(
    readonly cache: object,
    readonly backend: Backend,
    readonly events: Events,
    { classes, defaultTtl, verify = 0 }: EngineSettings,
  ) {
    this.classes = classes
    this.defaultTtl = defaultTtl
    this.invalidator = new Invalidator(backend, events)
    this.verifier = new Verifier(this, verify)
  }
}
