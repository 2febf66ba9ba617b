import { randomBytes } from 'node:crypto'
import { aroundTransaction, type Cache } from '@wrap/cache'
import { WrapError, warn } from '@wrap/core'
import { type Database, explainFailure } from '../database.js'
import type { Detached } from '../detached.js'
import { sharedEntry } from '../shared-entry.js'
import { EVERYTHING } from '../tags.js'
import { type Change, Changes, MOST_IDS } from './changes.js'

const PAGE = 1000
/** How long the outbox waits for a reader that has stopped polling. One that comes back later invalidates everything. */
const PATIENCE = 30_000
/** For this many polls, a tracked client's write is left to its own process, so that it is not invalidated twice. */
const GRACE = 3
const RECHECK_READER = 10_000

/** Turns committed writes into invalidations, and tells the database of those that the store confirmed. */
export class Outbox {
  readonly label = '@wrap/pg'
  /** Names the cache's store to the database. It is kept in the store, so processes that share one share the work. */
  reader = randomBytes(6).toString('hex')
  #readerChecked = Number.NEGATIVE_INFINITY
  #done: string[] = []
  readonly #sources = new Map<string, Promise<void>>()
  #lastRound: Promise<unknown> = Promise.resolve()
  #nextSync: Promise<void> | undefined
  #timer: NodeJS.Timeout | undefined
  #isStoreFailing = false
  #isSetupLost = false
  #closed = false

  constructor(
    private readonly cache: Cache,
    private readonly database: Database,
    private readonly detached: Detached,
    private readonly interval: number,
  ) {}

  async start(): Promise<void> {
    await this.#tolerateStore(this.sync())
    this.#pollLater()
  }

  /** Resolves once every write that was committed before the call is invalidated. */
  sync(): Promise<void> {
    if (this.#closed) return Promise.reject(new WrapError('PG_UNAVAILABLE', 'sync: the tracker is closed.'))
    this.#nextSync ??= this.#inTurn(() => {
      this.#nextSync = undefined
      return this.#drain(0)
    })
    return this.#nextSync
  }

  /** As `sync`, for a write that must not fail or hang with the store. */
  async catchUp(): Promise<void> {
    if (!this.#isStoreFailing) await this.sync().catch(() => {})
  }

  /**
   * Invalidates what a tracked client wrote. Never rejects: what fails stays in the outbox.
   *
   * @param isOver Whether the transaction is known to have ended. If not, its commit may be yet to come.
   */
  invalidate(changes: Changes, isOver: boolean): Promise<unknown> {
    const { tags, ids, sources } = changes
    return this.detached(async () => {
      // The end of a transaction does not wait for a store that hangs, and still stops this cache serving the tags.
      if (this.#isStoreFailing) return aroundTransaction(() => this.cache.invalidateTag(tags))
      await this.#send(tags, isOver ? ids : []).catch((error) => this.#report(error))
      return Promise.all(Array.from(sources, (source) => this.#meet(source)))
    })
  }

  async close(): Promise<void> {
    this.#closed = true
    clearTimeout(this.#timer)
    await this.#inTurn(async () => this.#done.length && this.#exchange(0, '0', 0)).catch(() => {})
  }

  /** An unknown trigger function may come from a migration that no poll has seen, and spell other tags than entries have. */
  #meet(source: string): Promise<void> {
    const met = this.#sources.get(source) ?? this.catchUp()
    this.#sources.set(source, met)
    return met
  }

  #pollLater(): void {
    if (this.#closed) return
    const poll = (): void => {
      this.#inTurn(() => this.#drain(GRACE * this.interval))
        .catch((error) => this.#report(error))
        .then(() => this.#pollLater())
    }
    this.#timer = setTimeout(poll, this.interval).unref()
  }

  #inTurn<Result>(round: () => Promise<Result>): Promise<Result> {
    const result = this.detached(() => this.#lastRound.then(round))
    this.#lastRound = result.catch(() => {})
    return result
  }

  /** Ids commit out of order, so each round starts from the lowest again. */
  async #drain(grace: number): Promise<void> {
    await this.#checkReader()
    let page: Change[] = []
    do {
      page = await this.#exchange(grace, page.at(-1)?.id ?? '0', PAGE)
      const changes = new Changes()
      for (const change of page) changes.add(change)
      if (page.length) await this.#send(changes.tags, changes.ids)
    } while (page.length === PAGE)
    // At once, before the other processes on this store poll.
    if (page.length) await this.#exchange(grace, '0', 0)
  }

  /** Processes that began together, or before and after a `clear`, come to agree. Until then each does all the work. */
  async #checkReader(): Promise<void> {
    if (performance.now() - this.#readerChecked < RECHECK_READER) return
    this.#readerChecked = performance.now()
    const stored = await sharedEntry(this.cache, 'pg:reader', [], () => this.reader)
    if (/^[\da-f]{12}$/.test(stored)) this.reader = stored
  }

  /** Reports what is done, and fetches what is not. Only digits and the reader's hex go into the text. */
  async #exchange(grace: number, after: string, most: number): Promise<Change[]> {
    const done = this.#done.splice(0).filter((id) => /^\d+$/.test(id))
    const lifetime = Math.ceil(PATIENCE + GRACE * this.interval)
    try {
      const page = await this.database.value(`SET LOCAL synchronous_commit = off; SELECT wrap_pg.poll(
        '${this.reader}', '${lifetime} ms', '{${done}}', '${Math.ceil(grace)} ms', ${after}, ${most})::text`)
      this.#isSetupLost = false
      return JSON.parse(page)
    } catch (error) {
      const problem = explainFailure(error)
      // With the triggers gone, nothing would ever end the entries. A database that is merely down takes no writes.
      if (problem.code === 'PG_SETUP' && !this.#isSetupLost) {
        await this.#send([EVERYTHING], [])
        this.#isSetupLost = true
      }
      throw problem
    }
  }

  async #send(tags: readonly string[], ids: readonly string[]): Promise<void> {
    try {
      await this.cache.invalidateTag(tags)
    } catch (error) {
      this.#isStoreFailing = true
      throw error
    }
    this.#isStoreFailing = false
    if (this.#done.length < MOST_IDS) this.#done.push(...ids)
  }

  /** An application must be able to start while its store is down. */
  async #tolerateStore(work: Promise<void>): Promise<void> {
    await work.catch((error) => (error.code === 'INVALIDATION_FAILED' ? this.#report(error) : Promise.reject(error)))
  }

  #report(problem: unknown): void {
    warn(this, problem, 'Writes wait in the outbox for the next poll that succeeds.')
  }
}
