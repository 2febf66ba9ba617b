import { loadModule } from 'libpg-query'
import type { Database } from '../database.js'
import type { Definitions } from '../definitions/definitions.js'
import type { Detached } from '../detached.js'
import type { Poller } from '../poller.js'
import type { Store } from '../store.js'
import { Catalog, type CatalogData } from './catalog.js'
import { catalogSql } from './catalog-sql.js'
import { Analyses } from './query-tags.js'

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
  #latest: Reading | undefined
  #reading: Promise<Reading | undefined> | undefined

  constructor(private readonly parts: CatalogsParts) {}

  /** For the catalog that was last read, unless this tracker has seen DDL since. */
  get likely(): Analyses | undefined {
    return this.#latest?.digest === this.parts.definitions.known?.digest ? this.#latest?.analyses : undefined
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
