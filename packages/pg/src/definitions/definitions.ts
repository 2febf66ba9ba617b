import { type Database, literal } from '../database.js'
import type { Digests } from '../setup/definitions-sql.js'
import type { Store } from '../store.js'
import { EVERYTHING } from '../tags.js'
import { changedIn, tagsOfChanges } from './differences.js'
import type { Mender } from './mender.js'

/** Finds DDL, whoever ran it, by comparing the catalog with how it was. */
export class Definitions {
  /** The last that this tracker has seen, and brought the store in step with. */
  known: Digests | undefined
  #shapes = new Set<string>()
  readonly #record: string

  constructor(
    private readonly database: Database,
    private readonly store: Store,
    private readonly mender: Mender,
  ) {
    this.#record = `pg:definitions:${database.name}`
  }

  /** Whether entries have tags that triggers of this shape emit. A new shape may lack a column that entries rely on. */
  isKnownShape(shape: string): boolean {
    return this.#shapes.has(shape)
  }

  /**
   * Ends the entries that were loaded under other definitions than today's, and gives the digest of today's.
   *
   * @param stored The digest that the store is in step with. Without one, everything ends.
   */
  async follow(stored: string | undefined): Promise<string> {
    const { known, store } = this
    const answer = await this.database.polls.ask<Digests | null>(
      `SELECT wrap_pg.definitions(${literal(known?.digest)})`,
    )
    const current = (answer ?? known) as Digests
    if (current.digest !== stored) {
      const before = stored === undefined ? undefined : await this.#recall(stored)
      // In this order, a load that gets its tags after the invalidation finds that its catalog is old.
      await store.revise()
      await store.invalidate(before ? tagsOfChanges(before, current) : [EVERYTHING])
    }
    if (current !== known) {
      await store.write(this.#record, JSON.stringify(current))
      this.#adopt(current)
    }
    return current.digest
  }

  async #recall(digest: string): Promise<Digests | undefined> {
    if (this.known?.digest === digest) return this.known
    const [text] = await this.store.read([this.#record])
    const digests: Digests | undefined = text && JSON.parse(text)
    return digests?.digest === digest ? digests : undefined
  }

  #adopt(current: Digests): void {
    const { known } = this
    const changed = known?.setup === current.setup ? changedIn(current, known) : Object.keys(current.relations)
    this.mender.consider(changed.map((tag) => current.relations[tag]?.oid as number))
    this.known = current
    this.#shapes = new Set(current.shapes)
  }
}
