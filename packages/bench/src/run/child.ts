import { type ChildProcess, fork, type Serializable } from 'node:child_process'
import { once } from 'node:events'

/** Far longer than any round or phase, so that only a hang reaches it. */
const REPLY_LIMIT = 90_000
/** An idle process would otherwise collect its garbage during another's turn. */
const FLAGS = ['--expose-gc', '--no-memory-reducer']

/** A process that answers messages, and exits when this one lets go of it or ends. */
export class Child {
  readonly #process: ChildProcess
  readonly #closed: Promise<unknown>
  #output = ''

  constructor(
    private readonly name: string,
    module: string,
    argument: unknown,
  ) {
    this.#process = fork(module, [JSON.stringify(argument)], {
      execArgv: [...FLAGS, ...process.execArgv],
      serialization: 'advanced',
      stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
    })
    this.#process.stderr?.on('data', (text) => {
      this.#output += text
    })
    this.#closed = once(this.#process, 'close')
  }

  async reply<Reply>(): Promise<Reply> {
    const replied = once(this.#process, 'message', { signal: AbortSignal.timeout(REPLY_LIMIT) }).catch((cause) => {
      throw new Error(`${this.name} did not answer within ${REPLY_LIMIT / 1000} seconds.`, { cause })
    })
    const [reply] = (await Promise.race([replied, this.#closed.then(() => undefined)])) ?? this.#fail()
    return reply
  }

  ask<Reply>(message: Serializable): Promise<Reply> {
    // A send to a process that has died fails, and `reply` reports the death.
    this.#process.send(message, () => {})
    return this.reply()
  }

  #fail(): never {
    const [{ exitCode, signalCode }, output] = [this.#process, this.#output]
    this.#output = ''
    throw new Error(`${this.name} ended with ${signalCode ?? `exit code ${exitCode}`}:\n${output}`)
  }

  /** It is asked first, so that it can write a profile if Node's flags call for one. */
  async dispose(): Promise<void> {
    this.#process.send('stop', () => {})
    const killer = setTimeout(() => this.#process.kill('SIGKILL'), 5000)
    await this.#closed
    clearTimeout(killer)
    // A warning may mean that a library did not do what was measured.
    if (this.#output) console.warn(`\n${this.name} warned:\n${this.#output}`)
  }
}

/** In a child: takes one order at a time. An error is uncaught, so the process ends, and its parent reports it. */
export function answer<Order>(first: unknown, obey: (order: Order) => unknown): void {
  process.on('disconnect', () => process.exit())
  process.on('message', async (order) =>
    order === 'stop' ? process.exit() : process.send?.(await obey(order as Order)),
  )
  process.send?.(first)
}
