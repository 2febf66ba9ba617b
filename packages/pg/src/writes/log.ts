import { checkVersion, type Database, explainFailure, literal } from '../database.js'
import { TRANSACTIONS_PER_RENEWAL } from '../setup/log-sql.js'
import type { Change } from './changes.js'
import { hasLapsed, type LogState } from './position.js'

/** What `wrap_pg.poll` gives. */
export interface Poll extends LogState {
  version: number
  server: string
  /** A write has its `xid` if a tracked client made it. */
  writes: (Change & { xid: string | null })[]
}

/** The database's log of writes. Writers add to it only while trackers keep renewing it, which is what bounds it. */
export class Log {
  #upkeep: Promise<unknown> | undefined

  /** @param seconds For how long each renewal has writers go on. */
  constructor(
    private readonly database: Database,
    private readonly seconds: number,
  ) {}

  /** The writes that have committed since a snapshot. They are not all if the log had lapsed. */
  async since(snapshot: string | undefined): Promise<Poll & { hadLapsed: boolean }> {
    const poll = await this.#poll(snapshot)
    if (!hasLapsed(poll)) {
      this.#keepUp(poll)
      return { ...poll, hadLapsed: false }
    }
    await this.database.polls.ask(`SELECT wrap_pg.renew(${this.seconds}); SELECT wrap_pg.trim()`)
    return { ...(await this.#poll(undefined)), hadLapsed: true }
  }

  /** Resolves when its work in the background has ended. */
  async idle(): Promise<void> {
    await this.#upkeep
  }

  async #poll(snapshot: string | undefined): Promise<Poll> {
    const { polls } = this.database
    const poll = await polls.ask<Poll>(`SELECT wrap_pg.poll(${literal(snapshot)})`).catch(async (error) => {
      // Another version of the setup has another poll.
      if (explainFailure(error).code === 'PG_SETUP') await this.database.checkSetup()
      throw error
    })
    checkVersion(poll.version)
    return poll
  }

  /** Renews the log early, so that a tracker can pause without a gap. If that fails, the next poll tries again. */
  #keepUp({ now, until }: LogState): void {
    if (until.time - now.time > this.seconds * 0.75 && until.xid - now.xid > TRANSACTIONS_PER_RENEWAL / 2) return
    const { chores } = this.database
    this.#upkeep ??= chores
      .ask(`SELECT wrap_pg.renew(${this.seconds})`)
      .then(() => chores.ask('SELECT wrap_pg.trim()'))
      .catch(() => {})
      .then(() => {
        this.#upkeep = undefined
      })
  }
}
