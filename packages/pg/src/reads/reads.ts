import type { Cache, CurrentLoad } from '@wrap/cache'
import { WrapError, warn } from '@wrap/core'
import { checkVersion, type Database, explainFailure } from '../database.js'
import type { Detached } from '../detached.js'
import { sharedEntry } from '../shared-entry.js'
import { EVERYTHING } from '../tags.js'
import { CATALOG_SQL, Catalog, type CatalogData } from './catalog.js'
import { Analyses, show } from './query-tags.js'

/** Differs between the databases of a server, and between a primary and its replicas. Any role may run it. */
export const IDENTITY_SQL = `SELECT pg_catalog.concat(
  pg_catalog.current_database(), ' ', EXTRACT(epoch FROM pg_catalog.pg_postmaster_start_time()))`

/** Makes loads depend on what their queries read. */
export class Reads {
  readonly label = '@wrap/pg'
  readonly #ofLoad = new WeakMap<CurrentLoad, Promise<Analyses>>()
  #latest: { revision: string; analyses: Promise<Analyses> } | undefined
  /** From the last catalog that arrived, which may be out of date. */
  #guess: Analyses | undefined
  #identity: string | undefined
  #closed = false

  constructor(
    private readonly cache: Cache,
    private readonly database: Database,
    private readonly detached: Detached,
  ) {}

  /**
   * Resolves when the query may be sent: the load then has its tags, or will not be stored. Never rejects.
   *
   * @param isOurs Says whether the query's connection leads to the tracked database.
   */
  async track(
    load: CurrentLoad,
    text: string,
    parameters: readonly unknown[],
    isOurs: () => Promise<boolean | undefined>,
  ): Promise<void> {
    if (this.#closed) return load.doNotStore('the tracker of @wrap/pg is closed')
    if (load.cache !== this.cache)
      return this.refuse(
        load,
        text,
        'the method uses another cache than the tracker. Give each cache a tracker and a pool',
      )
    try {
      // The catalog is checked once the load has the tag that migrations invalidate. A good guess saves a round trip.
      const guess = this.#guess?.of(text).tagsFor(parameters)
      const guessed = this.#guess
      await load.dependOn([EVERYTHING, ...(guess?.tags ?? [])])
      const analyses = await this.#analysesFor(load)
      const analysis = analyses.of(text)
      if (analysis.obstacle) return this.refuse(load, text, analysis.obstacle)
      const isTracked = !analysis.needs.length || (await isOurs())
      if (isTracked === undefined) return load.doNotStore('its connection failed')
      if (!isTracked) return this.refuse(load, text, "it went to a replica, or to another database than the tracker's")

      const found = guess && analyses === guessed ? guess : analysis.tagsFor(parameters)
      for (const note of found.notes) load.note(note)
      if (found !== guess) await load.dependOn(found.tags)
    } catch (error) {
      const problem = explainFailure(error)
      load.doNotStore(problem.message)
      warn(this, problem, 'The result was not stored.')
    }
  }

  refuse(load: CurrentLoad, text: string | undefined, obstacle: string): void {
    const message = `${show(text ?? '')} cannot be tracked: ${obstacle}.`
    load.doNotStore(message)
    warn(this, new WrapError('PG_UNTRACKED', message), 'The result was not stored.')
  }

  /** Whether a connection that answered `IDENTITY_SQL` so leads to the tracker's database. A restart changes the answer. */
  async isOurs(identity: string): Promise<boolean> {
    if (identity !== this.#identity) this.#identity = await this.detached(() => this.database.value(IDENTITY_SQL))
    return identity === this.#identity
  }

  close(): void {
    this.#closed = true
  }

  #analysesFor(load: CurrentLoad): Promise<Analyses> {
    const analyses = this.#ofLoad.get(load) ?? this.detached(() => this.#current())
    this.#ofLoad.set(load, analyses)
    return analyses
  }

  /**
   * The analyses for a catalog that has every migration whose invalidation has resolved. Only one process may hear of a
   * migration, so all of them look at the revision in the store, which that invalidation ends.
   */
  async #current(): Promise<Analyses> {
    const revision = await sharedEntry(this.cache, 'pg:revision', [EVERYTHING], () =>
      this.database.value('SELECT wrap_pg.revision()'),
    )
    if (this.#latest?.revision === revision) return this.#latest.analyses
    const latest = { revision, analyses: this.#readCatalog() }
    this.#latest = latest
    return latest.analyses.catch((error) => {
      if (this.#latest === latest) this.#latest = undefined
      throw error
    })
  }

  async #readCatalog(): Promise<Analyses> {
    const data: CatalogData = JSON.parse(await this.database.value(CATALOG_SQL))
    checkVersion(data.version)
    this.#guess = new Analyses(new Catalog(data))
    return this.#guess
  }
}
