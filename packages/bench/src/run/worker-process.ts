import { type ChildProcess, fork } from 'node:child_process'
import { once } from 'node:events'
import type { Case, Job } from '../cases/case.js'
import { type RedisServer, startRedis } from './redis-server.js'

const WORKER = new URL('../worker/main.js', import.meta.url)

export function needsRedis({ work }: Pick<Case, 'work'>): boolean {
  return work.family === 'cache' && work.store === 'redis'
}

/** One library in a process of its own, with a Redis of its own if the case needs one. It is idle between rounds. */
export class WorkerProcess {
  readonly #child: ChildProcess
  readonly #closed: Promise<unknown>
  #output = ''

  static async start(job: Omit<Job, 'redisUrl'>): Promise<WorkerProcess> {
    const redis = needsRedis(job) ? await startRedis() : undefined
    const worker = new WorkerProcess({ ...job, redisUrl: redis?.url }, redis)
    await worker.#reply()
    return worker
  }

  private constructor(
    private readonly job: Job,
    private readonly redis: RedisServer | undefined,
  ) {
    this.#child = fork(WORKER, [JSON.stringify(job)], {
      execArgv: ['--expose-gc', ...process.execArgv],
      stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
    })
    this.#child.stderr?.on('data', (text) => {
      this.#output += text
    })
    this.#closed = once(this.#child, 'close')
  }

  async round(): Promise<number> {
    this.#child.send('round')
    return (await this.#reply()) as number
  }

  async stop(): Promise<void> {
    this.#child.send('stop')
    await this.#closed
    await this.redis?.dispose()
    // A warning may mean that a library did not do what was measured.
    if (this.#output) console.warn(`\n${this.job.contender.name} warned:\n${this.#output}`)
  }

  #reply(): Promise<unknown> {
    const died = this.#closed.then(() => {
      throw new Error(`${this.job.contender.name} failed:\n${this.#output}`)
    })
    return Promise.race([once(this.#child, 'message').then(([reply]) => reply), died])
  }
}
