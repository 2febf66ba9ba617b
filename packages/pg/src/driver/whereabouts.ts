import { createHash } from 'node:crypto'
import type pg from 'pg'
import type { Catalog } from '../reads/catalog.js'
import { IDENTITY_SQL } from '../reads/catalog-sql.js'
import type { Ask } from '../reads/links.js'

/** A stricter level is greater. */
export type Isolation = number
export const [READ_COMMITTED, REPEATABLE_READ, SERIALIZABLE] = [0, 1, 2]

export function isolationIn(text: string): Isolation {
  return /serializable/i.test(text) ? SERIALIZABLE : /repeatable/i.test(text) ? REPEATABLE_READ : READ_COMMITTED
}

/** What a connection says of itself. */
export interface Whereabouts {
  /** As `IDENTITY_SQL` gives it. */
  identity: string
  /** The names of its temporary tables and views. */
  temporary: readonly string[]
  /** The first on its path that exists, and whether the path names none before that. */
  schema: string | null
  isSchemaFirst: boolean
  /** That of its transactions, by default. */
  isolation: Isolation
  /** The same for sessions on one database that have the same role and settings. */
  key: string
}

// An extension's settings are listed only once the session has loaded it. Those of pgvector are asked for by name, since
// they change what an immutable operator finds.
const WHEREABOUTS_SQL = `SELECT pg_catalog.json_build_object(
  'identity', ${IDENTITY_SQL},
  'temporary', ARRAY(
    SELECT relname FROM pg_catalog.pg_class
    WHERE pg_catalog.pg_my_temp_schema() <> 0 AND relnamespace = pg_catalog.pg_my_temp_schema()),
  'schema', current_schema,
  'isSchemaFirst', pg_catalog.btrim(pg_catalog.split_part(pg_catalog.current_setting('search_path'), ',', 1), '" ')
    IN (current_schema, CASE WHEN current_schema = current_user THEN '$user' END),
  'isolation', pg_catalog.current_setting('default_transaction_isolation'),
  'key', pg_catalog.json_build_array(current_user, session_user, pg_catalog.current_schemas(false),
    pg_catalog.current_setting('hnsw.ef_search', true), pg_catalog.current_setting('ivfflat.probes', true), ARRAY(
    SELECT ARRAY[name, setting] FROM pg_catalog.pg_show_all_settings()
    WHERE source <> 'default' AND context IN ('user', 'superuser') AND name !~ '^(application_name|transaction_)'))
)::pg_catalog.text`

const CHANGING_COMMAND = /^(SET|RESET|DISCARD|DO|CALL|DROP)\b/
/** Compiled functions such as `set_config` and `set_user`, and texts that run another. */
const CHANGING_TEXT = /\b(temp|temporary|pg_temp|pg_settings|execute)\b|\b(re)?set_\w+"?\s*[(/-]/i
const SET_TRANSACTION = /^\s*set transaction [a-z ,]+;?\s*$/i

/** Asks a connection for its whereabouts once, and again after whatever may have changed them. */
export class WhereaboutsKeeper {
  #known: { readonly whereabouts: Whereabouts; readonly catalog: Catalog } | undefined
  /** As the last catalog had it. */
  #canSet = true
  /** Those since the last answer. */
  #changingCommands = 0
  /** The end of a transaction undoes some of what it has set. */
  #changesAtEnd = false

  constructor(
    connection: pg.Connection,
    private readonly ask: Ask,
  ) {
    for (const event of ['parameterStatus', 'errorMessage', 'error', 'end']) connection.on(event, () => this.forget())
    connection.on('commandComplete', ({ text }) => {
      if (CHANGING_COMMAND.test(text)) this.#changingCommands++
      if (this.#changesAtEnd && /^(COMMIT|ROLLBACK|PREPARE)/.test(text)) this.forget()
    })
  }

  forget(): void {
    this.#known = undefined
  }

  /** @param isHarmless Whether the query is known to run none of the database's own code. */
  answered(text: string | undefined, isHarmless: boolean, isInTransaction: boolean): void {
    const hasSet = this.#changingCommands > (SET_TRANSACTION.test(text ?? '') ? 1 : 0)
    const mayHaveSet = hasSet || (!isHarmless && (this.#canSet || text === undefined || CHANGING_TEXT.test(text)))
    this.#changingCommands = 0
    this.#changesAtEnd = isInTransaction && (this.#changesAtEnd || mayHaveSet)
    if (mayHaveSet) this.forget()
  }

  /** Gives nothing if the connection fails. */
  async under(catalog: Catalog): Promise<Whereabouts | undefined> {
    if (this.#known?.catalog === catalog) return this.#known.whereabouts
    this.#canSet = catalog.canSet
    const [text] = await this.ask(WHEREABOUTS_SQL, []).catch(() => [])
    if (!text) return undefined
    const said = JSON.parse(text)
    const key = createHash('sha256')
      .update(JSON.stringify([said.identity, said.key]))
      .digest('base64')
    this.#known = { whereabouts: { ...said, key, isolation: isolationIn(said.isolation) }, catalog }
    return this.#known.whereabouts
  }
}
