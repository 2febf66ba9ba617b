import { randomBytes } from 'node:crypto'
import type { Kind } from '../tags.js'

export interface CatalogColumn {
  name: string
  kind: Kind | null
  /** What precedes a value in its tag, if the triggers emit any for this column. */
  tag: string | null
  /** About what share of the table's rows has any one value. */
  share: number
}

export interface Relation {
  schema: string
  name: string
  /** Its own tag, which DDL invalidates. */
  tag: string
  /** The tag that its triggers report under. For a partition, that is its root's. */
  subject: string | null
  columns: CatalogColumn[]
  /** Why no read of it may be stored, to follow its name in a sentence. Otherwise it has a `subject` or a `definition`. */
  obstacle: string | null
  /** Whether its triggers are yet to be brought up to date. */
  isDue: boolean
  /** The query of a view. */
  definition: string | null
}

/**
 * What can run code. A `field` is a function that can be called as `row.name`, and a `keyword` one whose name our parser
 * takes for syntax. A cast or a keyword goes by the empty name if a query can use it without naming it.
 */
export type Routine = `${'function' | 'operator' | 'cast' | 'field' | 'keyword'} ${string}`

export interface CatalogData {
  /** Whether it has the definitions that were expected. */
  isKnown: boolean
  identity: string
  relations: Relation[]
  functions: string[]
  aggregates: string[]
  doubts: [Routine, (string | null)[]][]
  heeding: Routine[]
  canSet: boolean
}

/** What a database held at one time, as far as the analysis of a query needs it. */
export class Catalog {
  /** Tells it from any other reading, in the names of what is kept for it. */
  readonly id = randomBytes(9).toString('base64')
  /** Of the server's run and the database, as `IDENTITY_SQL` gives it. */
  readonly identity: string
  /** Whether the database has code that may change the role or a setting of the session which runs it. */
  readonly canSet: boolean
  readonly #relations = new Map<string, Relation[]>()
  readonly #functions: ReadonlySet<string>
  readonly #aggregates: ReadonlySet<string>
  readonly #heeding: ReadonlySet<Routine>
  readonly #doubts: ReadonlyMap<Routine, readonly (string | null)[]>

  constructor({ identity, relations, functions, aggregates, doubts, heeding, canSet }: CatalogData) {
    this.canSet = canSet
    this.#heeding = new Set(heeding)
    this.identity = identity
    for (const relation of relations) {
      const namesakes = this.#relations.get(relation.name)
      if (namesakes) namesakes.push(relation)
      else this.#relations.set(relation.name, [relation])
    }
    this.#functions = new Set(functions)
    this.#aggregates = new Set(aggregates)
    this.#doubts = new Map(doubts)
  }

  /** All that a name could mean under any `search_path`. No one puts these two schemas on that. */
  find(name: string, schema: string | undefined): Relation[] {
    return (this.#relations.get(name) ?? []).filter((relation) =>
      schema ? relation.schema === schema : relation.schema !== 'information_schema' && relation.schema !== 'wrap_pg',
    )
  }

  /**
   * The functions behind a routine that are not taken on trust: each one's `CREATE FUNCTION`, or `null` if reading that
   * would not help. It goes by name alone, so every overload counts.
   */
  doubtsAbout(routine: Routine): readonly (string | null)[] {
    return this.#doubts.get(routine) ?? []
  }

  heedsSettings(routine: Routine): boolean {
    return this.#heeding.has(routine)
  }

  isFunction(name: string): boolean {
    return this.#functions.has(name)
  }

  isAggregate(name: string): boolean {
    return this.#aggregates.has(name)
  }
}
