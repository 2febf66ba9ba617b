import type { WrapError } from '@wrap/core'
import type { Events } from '../../../engine/events.js'
import { detached } from '../../../scheduling/time.js'
import { Health, isStoreTimeout } from '../../remote/health.js'
import { BATCH_SIZE, type Job, jobFor, Queue } from '../../remote/queue.js'
import { bySlot, type Sender, type Step, sendFetches, sendSteps, stepOf } from '../protocol/commands.js'
import { isLasting, needsOneSlot, withAdvice } from '../protocol/refusals.js'
import type { Options } from './client.js'
import { Connection } from './connection.js'
import type { Deployment } from './deployments.js'
import type { Restarts } from './restarts.js'
import { Watchdog } from './watchdog.js'

const BATCHES_IN_FLIGHT = 4
/** How many characters of a record weigh as much as a key. So a batch has about half a megabyte at most. */
export const CHARACTERS_TO_A_KEY = 500
const PROBE_TTL = 30_000

/**
 * `read`: it may take effect twice. `step`: it must not, or a token that was destroyed could come back. A call can do
 * without either. `invalidation`: it is sent even while the master counts as failing, and its caller reports a failure.
 */
type Purpose = 'read' | 'step' | 'invalidation'

/** The way to Redis: it hands each job to the master that has its key. */
export class Masters {
  readonly connection: Connection
  /** Without hash slots, steps take effect in the order in which they are given, and one can have any keys. */
  hasSlots: boolean
  isClosed = false
  /** Set unless it is a cluster. */
  sole: Master | undefined
  readonly #byName = new Map<string, Master>()
  #lastingError: string | undefined

  constructor(
    options: Options,
    restarts: Restarts,
    readonly probeKey: string,
    readonly timeout: number,
    private readonly events: Events,
  ) {
    this.connection = new Connection(options, restarts)
    this.hasSlots = this.connection.isCluster
  }

  of(key: string): Master {
    if (this.sole) return this.sole
    const name = this.connection.masterOf(key)
    let master = this.#byName.get(name)
    if (!master) {
      master = detached(() => new Master(this, name))
      this.#byName.set(name, master)
      if (!this.connection.isCluster) this.sole = master
    }
    return master
  }

  run(step: Step, characters = 0): Step {
    return (this.sole ?? this.of(step.key)).steps.add(step, step.keys.length + characters / CHARACTERS_TO_A_KEY)
  }

  /** One that will not pass is reported once. */
  report(error: WrapError): void {
    if (this.isClosed || this.#lastingError === error.message) return
    if (isLasting(error)) this.#lastingError = error.message
    this.events.failed(error)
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

/**
 * The queues for one server, or one master of a cluster, and its health. Overload is no outage: a command waits here
 * until there is room, and only Redis's silence is held against it. Invalidations pass what waits in the other queues.
 */
class Master {
  readonly reads = this.#queue<Job>('read', (redis, jobs) => sendFetches(redis, jobs, this.watchdog.hearing))
  readonly steps = this.#queue<Step>('step', sendSteps)
  readonly invalidations = this.#queue<Step>('invalidation', sendSteps)
  readonly health: Health = new Health(
    () => this.#probe(jobFor, sendFetches),
    () => this.#probe((key) => stepOf('set', [key], '', PROBE_TTL), sendSteps),
  )
  readonly watchdog: Watchdog
  #isFlushDue = false

  constructor(
    private readonly masters: Masters,
    private readonly name: string,
  ) {
    this.watchdog = new Watchdog(masters.timeout, () => masters.connection.suspect(name))
  }

  /** Sends jobs at once. Never rejects. */
  async send<Each extends Job>(purpose: Purpose, sender: Sender<Each>, jobs: readonly Each[]): Promise<void> {
    const { masters, health } = this
    const { hasSlots } = masters
    const breaker = purpose === 'read' ? health.reads : health.writes
    if (purpose !== 'invalidation' && (breaker.isOpen || masters.isClosed)) return
    try {
      const answer = masters.connection.use(this.name, hasSlots ? bySlot(sender) : sender, jobs, purpose !== 'step')
      await this.watchdog.watch(answer)
      if (purpose !== 'read') for (const { isAnswered, failure } of jobs) if (!isAnswered) throw withAdvice(failure)
      if (health.hasFailed) health.succeeded(breaker)
    } catch (failure) {
      if (hasSlots || !needsOneSlot(failure)) return this.#fail(purpose, jobs, health.failed(breaker, failure))
      // Several managed services are one endpoint in front of hash slots, and tell that only by this refusal.
      masters.hasSlots = true
      // Steps were given in the belief that they keep their order, so their callers must start again.
      if (purpose === 'read') await this.send(purpose, sender, jobs)
    }
  }

  #queue<Each extends Job>(purpose: Purpose, sender: Sender<Each>): Queue<Each> {
    const send = (this.send<Each>).bind(this, purpose, sender)
    return new Queue({ send, wake: this.#wake.bind(this), mostInFlight: BATCH_SIZE * BATCHES_IN_FLIGHT })
  }

  /** A server's requests each come in a callback of their own, and those of one turn share a batch. The flush must not run in any one call's context. */
  #wake(): void {
    if (this.#isFlushDue) return
    this.#isFlushDue = true
    detached(this.#flushSoon)
  }

  readonly #flushSoon = (): unknown => setImmediate(this.#flush)

  /** Reads go behind the steps, so that a process's next read follows its commit. */
  readonly #flush = (): void => {
    const { invalidations, steps, reads } = this
    this.#isFlushDue = false
    if (steps.unsent.length) steps.flush()
    if (invalidations.unsent.length) invalidations.flush()
    if (!steps.unsent.length) reads.flush()
  }

  #fail(purpose: Purpose, jobs: readonly Job[], error: WrapError): void {
    for (const job of jobs) if (!job.isAnswered) job.failure = error
    // Or each of them would wait for a timeout of its own.
    if (isStoreTimeout(error)) for (const queue of [this.reads, this.steps, this.invalidations]) queue.dropUnsent(error)
    if (purpose !== 'invalidation') this.masters.report(error)
  }

  #probe<Each extends Job>(jobAt: (key: string) => Each, sender: Sender<Each>): Promise<void> {
    const probe = async (redis: Deployment, start: string): Promise<void> => {
      // A master that has been deposed has no key, and is asked no more.
      const key = redis.keyOn(this.name, start)
      const job = key ? jobAt(key) : undefined
      if (job) await sender(redis, [job])
      if (job?.failure) throw job.failure
    }
    return this.watchdog.watch(this.masters.connection.use(this.name, probe, this.masters.probeKey, false))
  }
}
