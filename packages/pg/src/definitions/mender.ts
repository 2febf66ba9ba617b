import type pg from 'pg'
import type { Connection } from '../database.js'

const FIRST_PAUSE = 200
const LONGEST_PAUSE = 10_000

/** Has the triggers of new and changed tables brought up to date. Until they are, no read of such a table is stored. */
export class Mender {
  /** The OIDs of the relations to look at. */
  readonly #doubtful = new Set<number>()
  #isTidy = true
  #pause = 0
  #notBefore = 0
  #lastRun: Promise<boolean> = Promise.resolve(false)
  #runs = 0
  #isStopped = false

  constructor(private readonly connection: Connection) {}

  get hasWork(): boolean {
    return this.#runs > 0 || this.#doubtful.size > 0 || !this.#isTidy
  }

  /** Whether a run in the background is called for. While a table stays busy, those get rarer. */
  get isDue(): boolean {
    return !this.#runs && this.hasWork && performance.now() >= this.#notBefore
  }

  consider(relations: readonly number[]): void {
    for (const oid of relations) this.#doubtful.add(oid)
    this.#isTidy = false
    this.#notBefore = 0
  }

  /** Tries each table once. It says whether any definition may have changed by that, and never rejects. */
  run(): Promise<boolean> {
    const earlier = this.#runs++ ? this.#lastRun : false
    this.#lastRun = (async () => {
      const hadMended = await earlier
      const hasMended = await this.#mendAll().catch(() => true)
      this.#runs--
      this.#pause = this.hasWork ? Math.min(2 * this.#pause || FIRST_PAUSE, LONGEST_PAUSE) : 0
      this.#notBefore = performance.now() + this.#pause
      return hadMended || hasMended
    })()
    return this.#lastRun
  }

  async stop(): Promise<void> {
    this.#isStopped = true
    await this.#lastRun
  }

  async #mendAll(): Promise<boolean> {
    const left = new Set(this.#doubtful)
    this.#doubtful.clear()
    let hasMended = false
    try {
      const due = new Set(left.size ? await this.#ask<number[]>(`wrap_pg.due('{${[...left]}}')::bigint[]`) : [])
      for (const oid of left) {
        if (this.#isStopped) break
        const isMended = due.has(oid) && (await this.#mend(oid))
        if (isMended || !due.has(oid)) left.delete(oid)
        hasMended ||= isMended
      }
      if (!this.#isTidy && !this.#isStopped) this.#isTidy = await this.#ask('wrap_pg.tidy()')
    } finally {
      for (const oid of left) this.#doubtful.add(oid)
    }
    return hasMended
  }

  /** A table that the setup's owner may not change is left until it changes again. A read of it gets a warning. */
  #mend(oid: number): Promise<boolean> {
    return this.#ask<boolean>(`wrap_pg.mend(${oid}::oid)`).catch((error: pg.DatabaseError) =>
      error.severity === 'ERROR' ? error.code === '42501' : Promise.reject(error),
    )
  }

  #ask<Answer>(call: string): Promise<Answer> {
    return this.connection.ask(`SELECT pg_catalog.to_json(${call})`)
  }
}
