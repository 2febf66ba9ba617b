import { loadModule } from 'libpg-query'
import { Untrackable } from '../analysis/hazards.js'
import type { Database } from '../database.js'
import type { Definitions } from '../definitions/definitions.js'
import type { Detached } from '../detached.js'
import type { Wire } from '../driver/wire.js'
import type { Poller } from '../poller.js'
import type { Store } from '../store.js'
import { Analyses, Analysis } from './analyses.js'
import { Catalog, type CatalogData } from './catalog.js'
import { catalogSql } from './catalog-sql.js'

const LOCK_NOT_AVAILABLE = '55P03'

export interface CatalogsParts {
  database: Database
  store: Store
  definitions: Definitions
  poller: Poller
  detached: Detached
}

interface Reading {
  revision: string
  digest: string | undefined
  analyses: Analyses
}

/** Reads the catalog when a load needs it, and again after DDL. */
export class Catalogs {
  readonly #rechecks = new WeakMap<Analyses, Map<string, Promise<void>>>()
  #latest: Reading | undefined
  #reading: Promise<Reading | undefined> | undefined

  constructor(private readonly parts: CatalogsParts) {}

  /** Goes by the catalog that was last read, if that will do. It gives nothing while DDL is under way. */
  async analyse(text: string, wire: Wire): Promise<Analysis | Untrackable | undefined> {
    const isLikely = this.#latest?.digest === this.parts.definitions.known?.digest
    const likely = isLikely && (await analyseFor(wire, text, this.#latest?.analyses))
    if (likely instanceof Analysis) return likely

    // A table may be newer than the last poll, or about to get its triggers.
    const analyses = await this.current()
    const found = await analyseFor(wire, text, analyses)
    if (!analyses || !(found instanceof Untrackable && found.mayPass)) return found
    const again = await analyseFor(wire, text, await this.recheck(analyses, found.message))
    return again instanceof Untrackable && again.mayPass && this.parts.poller.isMending ? undefined : again
  }

  /** Makes sure that the tracker is up to date, once for each catalog and cause. */
  async recheck(analyses: Analyses, cause: string): Promise<Analyses | undefined> {
    const rechecks = this.#rechecks.get(analyses) ?? new Map<string, Promise<void>>()
    this.#rechecks.set(analyses, rechecks)
    const recheck = rechecks.get(cause) ?? this.parts.poller.catchUp({ mends: true })
    rechecks.set(cause, recheck)
    await recheck
    return this.current()
  }

  /**
   * For a catalog that has all DDL whose invalidation began before the call. Another process may be the only one that
   * has seen it, so this asks the store. It gives nothing while DDL is under way.
   */
  current(): Promise<Analyses | undefined> {
    return this.parts.detached(async () => {
      const revision = await this.parts.store.revision()
      // A reading that began before the call will do only if it has this revision.
      if (this.#latest?.revision !== revision) await this.#reading
      if (this.#latest?.revision === revision) return this.#latest.analyses
      this.#reading ??= this.#read().finally(() => {
        this.#reading = undefined
      })
      return (await this.#reading)?.analyses
    })
  }

  /** Only changes from the definitions that the store is in step with are noticed, so the catalog must have just those. */
  async #read(): Promise<Reading | undefined> {
    const { database, store, definitions, poller } = this.parts
    this.#latest = undefined
    await Promise.all([poller.look(), loadModule()])
    const revision = await store.revision()
    const digest = definitions.known?.digest
    const data = await database.chores
      .ask<CatalogData>(catalogSql(digest))
      .catch((error) => (error.code === LOCK_NOT_AVAILABLE ? undefined : Promise.reject(error)))
    if (data?.isKnown) this.#latest = { revision, digest, analyses: new Analyses(new Catalog(data)) }
    return this.#latest
  }
}

async function analyseFor(wire: Wire, text: string, analyses?: Analyses): Promise<Analysis | Untrackable | undefined> {
  const found = analyses?.of(text)
  if (!analyses || !(found instanceof Untrackable && found.needsPath)) return found
  const schema = (await wire.whereabouts(analyses.catalog))?.schema
  return schema ? analyses.of(text, schema) : found
}
