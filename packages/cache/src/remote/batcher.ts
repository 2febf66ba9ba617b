/** One key's share of a command. */
export class Job {
  /** Settles with its batch, and never rejects. */
  done!: Promise<void>
  /** Once it has left the queue, it may predate any call that starts. */
  hasLeft = false
  /** False if the store failed, or was not asked since it is failing. */
  isAnswered = false
  reply: unknown
  failure: unknown

  constructor(readonly key: string) {}
}

/** Resolves once all have been answered, or have failed. */
export function answered(jobs: readonly Job[]): Promise<unknown> | undefined {
  const first = jobs[0]?.done
  for (const { done } of jobs) if (done !== first) return Promise.all(new Set(jobs.map((job) => job.done)))
  return first
}

export interface BatcherOptions<Each> {
  /** Fills in the jobs. Never rejects. */
  send(jobs: readonly Each[]): Promise<void>
  /** Calls back once the running tick has added what it has. */
  defer(flush: () => void): void
  /** Both by weight. The first keeps one command from holding up the server, and the second bounds its queue. */
  readonly batchSize: number
  readonly mostInFlight: number
}

class Batch<Each> {
  readonly jobs: Each[] = []
  readonly ids: string[] = []
  weight = 0
  finish!: () => void
  readonly done = new Promise<void>((resolve) => {
    this.finish = resolve
  })
}

/** Gathers the jobs of a tick into batches, and sends those in order, a bounded number at a time. */
export class Batcher<Each extends Job> {
  #unsent: Batch<Each>[] = []
  readonly #inFlight = new Set<Batch<Each>>()
  #weightInFlight = 0
  readonly #shared = new Map<string, Each>()
  #isFlushDue = false

  constructor(private readonly options: BatcherOptions<Each>) {}

  /** The job that was added under an id, until it is done. */
  find(id: string): Each | undefined {
    return this.#shared.get(id)
  }

  /** @param weight With 0, the job is in the same batch as the one before. */
  add(job: Each, id?: string, weight = 1): Each {
    let batch = this.#unsent.at(-1)
    if (!batch || (weight > 0 && batch.weight >= this.options.batchSize)) {
      batch = new Batch()
      this.#unsent.push(batch)
      if (!this.#isFlushDue) this.options.defer(this.#flush)
      this.#isFlushDue = true
    }
    batch.jobs.push(job)
    batch.weight += weight
    job.done = batch.done
    if (id !== undefined) {
      this.#shared.set(id, job)
      batch.ids.push(id)
    }
    return job
  }

  /** Fails all that waits for its turn. */
  dropUnsent(failure: unknown): void {
    for (const batch of this.#unsent.splice(0)) {
      for (const job of batch.jobs) Object.assign(job, { hasLeft: true, failure })
      this.#forget(batch)
      batch.finish()
    }
  }

  /** Resolves when the jobs that have been added by now are done. */
  idle(): Promise<unknown> {
    return Promise.all([...this.#inFlight, ...this.#unsent].map(({ done }) => done))
  }

  readonly #flush = (): void => {
    this.#isFlushDue = false
    while (this.#unsent.length && this.#weightInFlight < this.options.mostInFlight)
      this.#send(this.#unsent.shift() as Batch<Each>)
  }

  #send(batch: Batch<Each>): void {
    for (const job of batch.jobs) job.hasLeft = true
    this.#inFlight.add(batch)
    this.#weightInFlight += batch.weight
    void this.options.send(batch.jobs).then(() => {
      this.#forget(batch)
      this.#inFlight.delete(batch)
      this.#weightInFlight -= batch.weight
      batch.finish()
      if (!this.#isFlushDue) this.#flush()
    })
  }

  #forget({ ids }: Batch<Each>): void {
    for (const id of ids) this.#shared.delete(id)
  }
}
