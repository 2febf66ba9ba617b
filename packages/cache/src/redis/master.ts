import type { WrapError } from '@wrap/core'
import { Batcher, type Job } from '../remote/batcher.js'
import { Fetch } from '../remote/fetches.js'
import { Health } from '../remote/health.js'
import { isStoreTimeout } from '../remote/store-error.js'
import { detached } from '../scheduling/detached.js'
import { sendFetches, sendInvalidation, sendSteps } from './commands.js'
import type { Command, Connection } from './connection.js'
import type { Deployment } from './deployment.js'
import { needsOneSlot } from './refusals.js'
import { Step } from './scripts.js'
import type { Watchdog } from './watchdog.js'

/** The most keys to a read, and steps to a script. That keeps Redis for a few milliseconds at most. */
const BATCH_SIZE = 1000
const BATCHES_IN_FLIGHT = 4
const PROBE_TTL = '30000'

/** What the masters of one cache have in common. */
export interface Link {
  readonly connection: Connection
  readonly watchdog: Watchdog
  readonly probeKey: string
  readonly isClosed: boolean
  /** Whether the keys of a command need one hash slot. */
  readonly hasSlots: boolean
  /** Several managed services are one endpoint in front of hash slots, and tell that only by a refusal. */
  noteSlots(): void
  report(error: WrapError): void
}

/**
 * `read`: it may take effect twice. `step`: it must not, or a token that was destroyed could come back. A call can do
 * without either. `invalidation`: it is sent even while the master counts as failing, and its caller reports a failure.
 */
type Purpose = 'read' | 'step' | 'invalidation'

type Sender<Each> = (redis: Deployment, jobs: readonly Each[], hasSlots: boolean) => Promise<void>

/**
 * The queues for one server, or one master of a cluster, and its health. Overload is no outage: a command waits here
 * until there is room, and only the time that Redis then takes is held against it. Invalidations pass the other queues.
 */
export class Master {
  readonly reads = this.#queue<Fetch>('read', sendFetches)
  readonly steps = this.#queue<Step>('step', sendSteps)
  readonly invalidations = this.#queue<Step>('invalidation', sendInvalidation)
  readonly health: Health = new Health(
    () => this.#probe((key) => new Fetch(key), sendFetches),
    () => this.#probe((key) => new Step('set', key, '', PROBE_TTL), sendSteps),
  )

  constructor(
    private readonly link: Link,
    private readonly name: string,
  ) {}

  /** Sends jobs at once. Never rejects. */
  async send<Each extends Job>(purpose: Purpose, jobs: readonly Each[], sender: Sender<Each>): Promise<void> {
    const { link, health } = this
    const { hasSlots } = link
    const breaker = purpose === 'read' ? health.reads : health.writes
    if (purpose !== 'invalidation' && (breaker.isOpen || link.isClosed)) return
    try {
      await this.#ask((redis) => sender(redis, jobs, hasSlots), purpose !== 'step')
      const refused = purpose !== 'read' && jobs.find(({ isAnswered }) => !isAnswered)
      if (refused) throw refused.failure
      health.succeeded(breaker)
    } catch (failure) {
      if (hasSlots || !needsOneSlot(failure)) return this.#fail(purpose, jobs, health.failed(breaker, failure))
      link.noteSlots()
      // Steps were given in the belief that they keep their order, so their callers must start again.
      if (purpose === 'read') await this.send(purpose, jobs, sender)
    }
  }

  #queue<Each extends Job>(purpose: Purpose, sender: Sender<Each>): Batcher<Each> {
    return new Batcher({
      send: (jobs) => this.send(purpose, jobs, sender),
      defer: afterTick,
      batchSize: BATCH_SIZE,
      mostInFlight: BATCH_SIZE * BATCHES_IN_FLIGHT,
    })
  }

  #fail(purpose: Purpose, jobs: readonly Job[], error: WrapError): void {
    for (const job of jobs) if (!job.isAnswered) job.failure = error
    // Or each of them would wait for a timeout of its own.
    if (isStoreTimeout(error)) for (const queue of [this.reads, this.steps, this.invalidations]) queue.dropUnsent(error)
    if (purpose !== 'invalidation' && !this.link.isClosed) this.link.report(error)
  }

  #ask(command: Command<void>, mayRepeat: boolean): Promise<void> {
    const { connection, watchdog } = this.link
    return watchdog.watch(connection.use(this.name, command, mayRepeat), () => connection.suspect(this.name))
  }

  #probe<Each extends Job>(jobAt: (key: string) => Each, sender: Sender<Each>): Promise<void> {
    return this.#ask(async (redis) => {
      // A master that has been deposed has no key, and is asked no more.
      const key = redis.keyOn(this.name, this.link.probeKey)
      const jobs = key ? [jobAt(key)] : []
      await sender(redis, jobs, this.link.hasSlots)
      if (jobs[0]?.failure) throw jobs[0].failure
    }, false)
  }
}

/** By then the promises that are settling have all had their turn. The flush must not run in any one call's context. */
function afterTick(flush: () => void): void {
  detached(() => Promise.resolve().then(() => process.nextTick(flush)))
}
