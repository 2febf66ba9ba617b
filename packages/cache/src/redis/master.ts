import type { WrapError } from '@wrap/core'
import { Batcher, type BatcherOptions, type Job } from '../remote/batcher.js'
import type { Breaker } from '../remote/breaker.js'
import { Fetch } from '../remote/entry-reader.js'
import { Health } from '../remote/health.js'
import { isStoreTimeout } from '../remote/store-error.js'
import { detached } from '../scheduling/detached.js'
import { sendFetches, sendInvalidation, sendSteps } from './commands.js'
import type { Command, Connection } from './connection.js'
import type { Deployment } from './deployment.js'
import { needsOneSlot } from './refusals.js'
import { Step } from './scripts.js'
import type { Watchdog } from './watchdog.js'

/** The most keys to a read, and steps to a script. Either keeps Redis for a few milliseconds at most. */
const MOST_KEYS = 1000
const MOST_STEPS = 1000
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

type Sender<Each> = (redis: Deployment, jobs: readonly Each[], hasSlots: boolean) => Promise<void>

/**
 * The queues for one server, or one master of a cluster, and its health. Overload is no outage: a command waits here
 * until there is room, and only the time that Redis then takes is held against it.
 */
export class Master {
  readonly reads = this.#batcher<Fetch>(MOST_KEYS, (jobs) => this.read(jobs, sendFetches))
  readonly steps = this.#batcher<Step>(
    MOST_STEPS,
    (jobs) => this.#attempt(this.health.writes, jobs, sendSteps, false),
    true,
  )
  /** These pass the other queues, and are sent even while the master counts as failing. Their callers report failures. */
  readonly invalidations = this.#batcher<Step>(MOST_STEPS, async (jobs) => {
    await this.#send(this.health.writes, jobs, sendInvalidation, true)
  })
  readonly health: Health = new Health(
    () => this.#probe((key) => new Fetch(key), sendFetches),
    () => this.#probe((key) => new Step('set', key, '', PROBE_TTL), sendSteps),
  )

  constructor(
    private readonly link: Link,
    private readonly name: string,
  ) {}

  /** Sends jobs at once, which may take effect twice, and count as reads. Never rejects. */
  read<Each extends Job>(jobs: readonly Each[], sender: Sender<Each>): Promise<void> {
    return this.#attempt(this.health.reads, jobs, sender, true)
  }

  #batcher<Each extends Job>(size: number, send: BatcherOptions<Each>['send'], sharesSent = false): Batcher<Each> {
    return new Batcher({ send, defer: afterTick, batchSize: size, mostInFlight: size * BATCHES_IN_FLIGHT, sharesSent })
  }

  /** For work that a call can do without. */
  async #attempt<Each extends Job>(
    breaker: Breaker,
    jobs: readonly Each[],
    sender: Sender<Each>,
    mayRepeat: boolean,
  ): Promise<void> {
    if (breaker.isOpen || this.link.isClosed) return
    const error = await this.#send(breaker, jobs, sender, mayRepeat)
    if (error && !this.link.isClosed) this.link.report(error)
  }

  /** Gives the failure, if any job failed. */
  async #send<Each extends Job>(
    breaker: Breaker,
    jobs: readonly Each[],
    sender: Sender<Each>,
    mayRepeat: boolean,
  ): Promise<WrapError | undefined> {
    const { link, health } = this
    const { hasSlots } = link
    try {
      await this.#ask((redis) => sender(redis, jobs, hasSlots), mayRepeat)
      // A read's failure is its command's. A step may be refused by itself.
      const refused = breaker === health.writes && jobs.find(({ isAnswered }) => !isAnswered)
      if (refused) throw refused.failure
      health.succeeded(breaker)
      return undefined
    } catch (failure) {
      if (needsOneSlot(failure) && !hasSlots) {
        link.noteSlots()
        // Steps were given in the belief that they keep their order, so their callers must start again.
        return breaker === health.reads ? this.#send(breaker, jobs, sender, mayRepeat) : undefined
      }
      const error = health.failed(breaker, failure)
      for (const job of jobs) if (!job.isAnswered) job.failure = error
      // Or each of them would wait for a timeout of its own.
      if (isStoreTimeout(error))
        for (const queue of [this.reads, this.steps, this.invalidations]) queue.dropUnsent(error)
      return error
    }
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
