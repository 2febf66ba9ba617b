import type { WrapError } from '@wrap/core'
import { detached } from '../scheduling/detached.js'
import type { Connection } from './connection.js'
import { type Link, Master } from './master.js'
import type { Step } from './scripts.js'
import { Watchdog } from './watchdog.js'

/** How many characters of a record weigh as much as a step. */
const CHARACTERS_TO_A_STEP = 2000

/** The way to Redis: it hands each job to the master that has its key. */
export class Masters implements Link {
  readonly watchdog: Watchdog
  isClosed = false
  #hasMetSlots = false
  #sole: Master | undefined
  readonly #byName = new Map<string, Master>()

  constructor(
    readonly connection: Connection,
    readonly probeKey: string,
    timeout: number,
    readonly report: (error: WrapError) => void,
  ) {
    this.watchdog = new Watchdog(timeout)
  }

  /** Without hash slots, steps take effect in the order in which they are given, so one need not wait for the last. */
  get hasSlots(): boolean {
    return this.#hasMetSlots || this.connection.isCluster
  }

  noteSlots(): void {
    this.#hasMetSlots = true
  }

  of(key: string): Master {
    if (this.#sole) return this.#sole
    const name = this.connection.masterOf(key)
    let master = this.#byName.get(name)
    if (!master) {
      master = detached(() => new Master(this, name))
      this.#byName.set(name, master)
      if (!this.connection.isCluster) this.#sole = master
    }
    return master
  }

  /** @param id Steps with the same one do the same, so one of them that is still unanswered does for all. */
  run(step: Step, id?: string): Step {
    const { steps } = this.of(step.key)
    return (id !== undefined && steps.find(id)) || steps.add(step, id, 1 + step.first.length / CHARACTERS_TO_A_STEP)
  }

  /** Waits for the steps that nobody awaits, such as the release of a lock. */
  async idle(): Promise<void> {
    await Promise.all(Array.from(this.#byName.values(), ({ steps }) => steps.idle()))
  }

  /** Only invalidations are sent from now on. */
  stop(): void {
    this.isClosed = true
    for (const { health } of this.#byName.values()) health.stop()
  }
}
