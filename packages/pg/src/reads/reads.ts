import type { Cache, CurrentLoad } from '@wrap/cache'
import { WrapError, warn } from '@wrap/core'
import { checkVersion, type Database, explainFailure } from '../database.js'
import type { Detached } from '../detached.js'
import { sharedEntry } from '../shared-entry.js'
import { EVERYTHING } from '../tags.js'
import { CATALOG_SQL, Catalog, type CatalogData } from './catalog.js'
import { Analyses, type Analysis, show } from './query-tags.js'

/** Differs between the databases of a server, and between a primary and its replicas. Any role may run it. */
export const IDENTITY_SQL = `SELECT pg_catalog.concat(
  pg_catalog.current_database(), ' ', EXTRACT(epoch FROM pg_catalog.pg_postmaster_start_time()))`

const OTHER_CACHE = 'the method uses another cache than the tracker. Give each cache a tracker and a pool'
const OTHER_DATABASE = "it went to a replica, or to another database than the tracker's"

/** A query that a load is about to send. */
export interface Read {
  load: CurrentLoad
  text: string
  parameters: readonly unknown[]
  /** Whether its connection leads to the tracked database. It gives nothing if the connection fails. */
  isOurs(): Promise<boolean | undefined>
}

/** Makes loads depend on what their queries read. */
export class Reads {
  readonly label = '@wrap/pg'
  readonly #ofLoad = new WeakMap<CurrentLoad, Promise<Analyses>>()
  readonly #unsubscribe: () => void
  #latest: { revision: string; analyses: Promise<Analyses> } | undefined
  /** What the last load found, unless this process has heard of a migration since. */
  #likely: Analyses | undefined
  #identity: string | undefined
  #closed = false

  constructor(
    private readonly cache: Cache,
    private readonly database: Database,
    private readonly detached: Detached,
  ) {
    this.#unsubscribe = cache.on('invalidate', ({ tags }) => {
      if (tags.includes(EVERYTHING)) this.#likely = undefined
    })
  }

  /**
   * The query may be sent after `ready`, and answered after `checked`. By then the load has its tags, or will not be
   * stored. Neither rejects.
   *
   * The catalog can be checked only once the load has the tag that migrations invalidate. To save a round trip, the query
   * goes ahead on the likely one, and is checked while it runs.
   */
  track(read: Read): { ready: Promise<unknown>; checked: Promise<unknown> } {
    const failed = (error: unknown): undefined => {
      const problem = explainFailure(error)
      read.load.doNotStore(problem.message)
      warn(this, problem, 'The result was not stored.')
    }
    const ready = this.#depend(read).catch(failed)
    return { ready, checked: ready.then((used) => used && this.#check(read, used)).catch(failed) }
  }

  /** Gives the analysis that the load's tags came from. */
  async #depend({ load, text, parameters, isOurs }: Read): Promise<Analysis | undefined> {
    if (this.#closed) return void load.doNotStore('the tracker of @wrap/pg is closed')
    if (load.cache !== this.cache) return this.refuse(load, text, OTHER_CACHE)
    let analysis = this.#likely?.of(text)
    if (!analysis || analysis.obstacle) {
      await load.dependOn(EVERYTHING)
      analysis = (await this.#analysesFor(load)).of(text)
    }
    if (analysis.obstacle) return this.refuse(load, text, analysis.obstacle)

    const { tags, notes } = analysis.tagsFor(parameters)
    const [isTracked] = await Promise.all([!tags.length || isOurs(), load.dependOn([EVERYTHING, ...tags])])
    if (isTracked === undefined) return void load.doNotStore('its connection failed')
    if (!isTracked) return this.refuse(load, text, OTHER_DATABASE)
    for (const note of notes) load.note(note)
    return analysis
  }

  async #check({ load, text, parameters }: Read, used: Analysis): Promise<void> {
    const analysis = (await this.#analysesFor(load)).of(text)
    if (analysis === used) return
    if (analysis.obstacle) return this.refuse(load, text, analysis.obstacle)
    const held = new Set(used.tagsFor(parameters).tags)
    if (!analysis.tagsFor(parameters).tags.every((tag) => held.has(tag)))
      load.doNotStore(`a migration has changed what ${analysis.shown} depends on`)
  }

  refuse(load: CurrentLoad, text: string | undefined, obstacle: string): undefined {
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
    this.#unsubscribe()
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
    const latest = this.#latest?.revision === revision ? this.#latest : { revision, analyses: this.#readCatalog() }
    this.#latest = latest
    try {
      this.#likely = await latest.analyses
      return this.#likely
    } catch (error) {
      if (this.#latest === latest) this.#latest = undefined
      throw error
    }
  }

  async #readCatalog(): Promise<Analyses> {
    const data: CatalogData = JSON.parse(await this.database.value(CATALOG_SQL))
    checkVersion(data.version)
    return new Analyses(new Catalog(data))
  }
}
