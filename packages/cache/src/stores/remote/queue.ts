import { withResolver } from '../../scheduling/background.js'

/** One key's share of a command. */
export interface Job {
  readonly key: string
  /** Settles with its batch, and never rejects. */
  done: Promise<void> | undefined
  /** False if the store failed, or was not asked since it is failing. */
  isAnswered: boolean
  reply: unknown
  failure: unknown
  /** For a read, the group that first asked for it. */
  readonly group?: KeyGroup
}

export function jobFor(key: string): Job {
  return { key, done: undefined, isAnswered: false, reply: undefined, failure: undefined }
}

/** Resolves once all have been answered, or have failed. */
export function answered(jobs: readonly Job[]): Promise<unknown> | undefined {
  const first = jobs[0]?.done
  for (const { done } of jobs) if (done !== first) return Promise.all(new Set(jobs.map((job) => job.done)))
  return first
}

/** Keys to read. Their common start is apart, since hashing each whole key would be a large part of a hit. */
export interface KeyGroup {
  readonly prefix: string
  readonly keys: readonly string[]
  /** Given for records that may be large. Any other weighs 1. */
  readonly weight?: number
}

interface QueueOptions<Each> {
  /** Fills in the jobs. Never rejects. */
  send(jobs: readonly Each[]): Promise<void>
  /** Must see to a `flush`, once the running tick has added what it has. */
  wake(): void
  /** By weight. It bounds the server's queue. */
  readonly mostInFlight: number
}

/** The most keys to a command, or as much by weight. That keeps a server for a few milliseconds at most. */
export const BATCH_SIZE = 1000

interface Batch<Each> {
  readonly jobs: Each[]
  weight: number
  readonly done: Promise<void>
  readonly finish: () => void
}

/** Gathers the jobs of a tick into batches, and sends those in order, a bounded number at a time. */
export class Queue<Each extends Job> {
  readonly unsent: Batch<Each>[] = []
  // What passes through a lasting `Set` or `Map` stays alive until the next full garbage collection.
  readonly #inFlight: Batch<Each>[] = []
  #weightInFlight = 0
  /** The calls of a tick read each record once. A read that has been sent is never shared: it may predate a call. */
  #unsentReads: Map<string, Job> | undefined

  constructor(private readonly options: QueueOptions<Each>) {}

  add(job: Each, weight: number): Each {
    const last = this.unsent.at(-1)
    const batch = last && last.weight < BATCH_SIZE ? last : this.#begin()
    batch.jobs.push(job)
    batch.weight += weight
    job.done = batch.done
    return job
  }

  /** For a queue of reads. Gives a job for each key. */
  fetch(this: Queue<Job>, groups: readonly KeyGroup[]): Job[] {
    const fetches: Job[] = []
    let batch = this.unsent.at(-1)
    this.#unsentReads ??= new Map()
    for (const group of groups) {
      const { prefix, keys, weight = 1 } = group
      for (const key of keys) {
        let fetch = this.#unsentReads.get(key)
        if (fetch?.group?.prefix !== prefix) {
          if (!batch || batch.weight >= BATCH_SIZE) batch = this.#begin()
          fetch = {
            key: prefix + key,
            done: batch.done,
            isAnswered: false,
            reply: undefined,
            failure: undefined,
            group,
          }
          batch.jobs.push(fetch)
          batch.weight += weight
          this.#unsentReads.set(key, fetch)
        }
        fetches.push(fetch)
      }
    }
    return fetches
  }

  flush(): void {
    while (this.unsent.length && this.#weightInFlight < this.options.mostInFlight) {
      const batch = this.unsent.shift() as Batch<Each>
      this.#unsentReads = undefined
      this.#inFlight.push(batch)
      this.#weightInFlight += batch.weight
      void this.options.send(batch.jobs).then(() => {
        const hasBacklog = this.#weightInFlight >= this.options.mostInFlight
        this.#inFlight.splice(this.#inFlight.indexOf(batch), 1)
        this.#weightInFlight -= batch.weight
        batch.finish()
        if (hasBacklog) this.options.wake()
      })
    }
  }

  /** Fails all that waits for its turn. */
  dropUnsent(failure: unknown): void {
    this.#unsentReads = undefined
    for (const batch of this.unsent.splice(0)) {
      for (const job of batch.jobs) job.failure = failure
      batch.finish()
    }
  }

  /** Resolves when the jobs that have been added by now are done. */
  idle(): Promise<unknown> {
    return Promise.all([...this.#inFlight, ...this.unsent].map(({ done }) => done))
  }

  #begin(): Batch<Each> {
    const { promise: done, resolve: finish } = withResolver()
    const batch = { jobs: [], weight: 0, done, finish }
    this.unsent.push(batch)
    this.options.wake()
    return batch
  }
}
