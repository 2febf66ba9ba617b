import { WrapError } from '@wrap/core'
import { backoff } from '../remote/breaker.js'
import { detached } from '../scheduling/detached.js'
import { inBackground, TIMED_OUT, timeLimit } from '../scheduling/time-limit.js'
import { type Connection, TIME_TO_CONNECT } from './connection.js'
import type { FeedListener } from './local-tier.js'
import { Tracking } from './tracking.js'

const HEARTBEAT = 1000
/** Notices that do not arrive on a sound connection are unlikely to on the next. */
const PAUSE_WITHOUT_NOTICES = 30_000

export interface NoticeListener extends FeedListener {
  failed(error: unknown): void
}

/**
 * Hears from Redis of every change to a token, whoever made it, or else knows that it does not. It replaces its tracking
 * when that is cut, misses a heartbeat, or no longer covers the masters.
 */
export class Notices {
  #tracking: Tracking | undefined
  #isProven = false
  #timer: ReturnType<typeof setTimeout> | undefined
  #started = false
  #closed = false
  #failures = 0

  constructor(
    private readonly connection: Connection,
    private readonly prefix: string,
    private readonly timeout: number,
    private readonly listener: NoticeListener,
  ) {}

  /** Whether notices arrive from every master that a command has gone to. Asking starts the listening, or mends it. */
  isLive(): boolean {
    if (!this.#started) {
      this.#started = true
      void detached(() => this.#beat())
    }
    if (this.#isProven && !this.#tracking?.covers(this.connection.deployment)) this.#restart()
    return this.#isProven
  }

  close(): void {
    this.#closed = true
    clearTimeout(this.#timer)
    this.#stop()
  }

  async #beat(): Promise<void> {
    this.#timer = undefined
    let pause: number | undefined
    try {
      const check = this.isLive() ? timeLimit(this.#ping(), this.timeout) : timeLimit(this.#track(), TIME_TO_CONNECT)
      if ((await check) === TIMED_OUT) throw new Error('no answer on the connection for invalidation notices')
      this.#failures = 0
    } catch (error) {
      this.#stop()
      if (this.#failures++ === 0 && !this.#closed) this.listener.failed(error)
      if (error instanceof WrapError && error.code === 'NO_NOTICES') pause = PAUSE_WITHOUT_NOTICES
    }
    pause ??= this.#isProven ? HEARTBEAT : backoff(this.#failures)
    if (!this.#closed) this.#timer = inBackground(() => this.#beat(), pause)
  }

  /** Also has a lost connection for commands replaced, which a tier that only hits would not. */
  async #ping(): Promise<void> {
    this.connection.connect().catch(() => {})
    const tracking = this.#tracking
    await tracking?.ping().catch((error) => tracking === this.#tracking && Promise.reject(error))
  }

  async #track(): Promise<void> {
    const deployment = await this.connection.connect()
    if (this.#closed) return
    this.#stop()
    const tracking = new Tracking(deployment, this.prefix, this.listener, () => this.#restart())
    this.#tracking = tracking
    await tracking.start()
    // Had a connection dropped meanwhile, the tracking would have been stopped.
    if (tracking === this.#tracking) this.#isProven = true
  }

  /** A beat that is under way plans the next one itself. */
  #restart(): void {
    this.#stop()
    if (!this.#timer) return
    clearTimeout(this.#timer)
    this.#timer = inBackground(() => this.#beat(), backoff(0))
  }

  #stop(): void {
    this.#tracking?.end()
    this.#tracking = undefined
    this.#isProven = false
    this.listener.lost()
  }
}
