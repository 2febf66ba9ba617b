import { WrapError } from '@wrap/core'
import { explainFailure } from './database.js'
import type { Mender } from './definitions/mender.js'
import type { Detached } from './detached.js'
import type { Sight } from './sight.js'
import type { Store } from './store.js'
import type { Follower } from './writes/follower.js'

/** The longest that a poll waits for a tracked client to invalidate its own write. */
const MOST_PATIENCE = 50
/** Each poll that finds no setup is an error in the server's log. */
const PAUSE_WITHOUT_SETUP = 1000

export interface PollerParts {
  follower: Follower
  mender: Mender
  sight: Sight
  store: Store
  detached: Detached
  interval: number
}

/** Runs a tracker's rounds, one at a time: at its interval, and whenever someone must be sure. */
export class Poller {
  readonly label = '@wrap/pg'
  #lastRound: Promise<unknown> = Promise.resolve()
  /** A thorough round that has not begun, and so serves all who ask meanwhile. */
  #nextThorough: Promise<void> | undefined
  #timer: NodeJS.Timeout | undefined
  #isClosed = false

  constructor(private readonly parts: PollerParts) {}

  /** Whether some table may yet get its triggers. */
  get isMending(): boolean {
    return this.parts.mender.hasWork
  }

  /** Resolves once every write and all DDL that was committed before the call is invalidated. */
  look(): Promise<void> {
    this.#nextThorough ??= this.#inTurn(true)
    return this.#nextThorough
  }

  /** The same, and new or changed tables have their triggers, unless they are busy. */
  async sync(): Promise<void> {
    const { mender, detached } = this.parts
    await this.look()
    if (mender.hasWork && (await detached(() => mender.run()))) await this.look()
  }

  /** For a statement that may have changed anything, and must not fail or hang with the store. Never rejects. */
  async catchUp({ mends }: { mends: boolean }): Promise<void> {
    const { store, sight } = this.parts
    if (store.isFailing) return sight.lose()
    await (mends ? this.sync() : this.look()).catch(() => sight.lose())
  }

  /** Polls until it is closed, whatever fails. */
  pollLater(leastPause = 0): void {
    if (this.#isClosed) return
    const { mender, detached, interval } = this.parts
    const poll = async (): Promise<void> => {
      try {
        await this.#inTurn(false)
        if (mender.isDue) void detached(() => mender.run())
        this.pollLater()
      } catch (problem) {
        // The round has reported it.
        this.pollLater((problem as WrapError).code === 'PG_SETUP' ? PAUSE_WITHOUT_SETUP : 0)
      }
    }
    this.#timer = setTimeout(poll, Math.max(interval, leastPause)).unref()
  }

  async close(): Promise<void> {
    this.#isClosed = true
    clearTimeout(this.#timer)
    await Promise.all([this.#lastRound, this.parts.mender.stop()])
  }

  #inTurn(isThorough: boolean): Promise<void> {
    const round = this.parts.detached(() => this.#lastRound.then(() => this.#round(isThorough)))
    this.#lastRound = round.catch(() => {})
    return round
  }

  async #round(isThorough: boolean): Promise<void> {
    if (isThorough) this.#nextThorough = undefined
    if (this.#isClosed) throw new WrapError('PG_UNAVAILABLE', 'sync: the tracker is closed.')
    const { follower, sight, interval } = this.parts
    const patience = isThorough ? 0 : Math.min(interval / 2, MOST_PATIENCE)
    try {
      await sight.watch((startsOver) => follower.follow({ isThorough, patience, startsOver }))
    } catch (error) {
      const problem = explainFailure(error)
      sight.failed(problem)
      throw problem
    }
  }
}
