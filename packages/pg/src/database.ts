import { createHash } from 'node:crypto'
import { WrapError } from '@wrap/core'
import pg from 'pg'
import { SETUP_VERSION } from './setup/log-sql.js'

const TIMEOUT = 10_000

/** At a stricter level, the tracker's reads could fail serializable transactions. No lock holds it up for long. */
const PREAMBLE = `SET TRANSACTION ISOLATION LEVEL READ COMMITTED, READ WRITE;
SET LOCAL lock_timeout = '200ms'; SET LOCAL synchronous_commit = off;`

/** One connection of the tracker's own. It keeps no process alive, and holds no state that a pooler could lose. */
export class Connection {
  readonly #pool: pg.Pool

  constructor(config: pg.ClientConfig) {
    this.#pool = new pg.Pool({
      connectionTimeoutMillis: TIMEOUT,
      query_timeout: TIMEOUT,
      ...config,
      // A pool's own options hide it from a spread.
      password: config.password,
      max: 1,
      allowExitOnIdle: true,
    })
    // The pool replaces a connection that broke while idle.
    this.#pool.on('error', () => {})
  }

  /** Runs statements in one transaction. The last may give one value, which is JSON and comes back parsed. */
  async ask<Answer>(statements: string): Promise<Answer> {
    // The application may have set parsers of its own.
    const types = { getTypeParser: () => String }
    const results = await this.#pool.query({ text: PREAMBLE + statements, rowMode: 'array', types })
    return JSON.parse((results as unknown as pg.QueryArrayResult[]).at(-1)?.rows[0]?.[0] || 'null')
  }

  close(): Promise<void> {
    return this.#pool.end()
  }
}

/** The tracked database. */
export class Database {
  readonly polls: Connection
  /** For all else, which must not hold up a poll. */
  readonly chores: Connection
  /** Tells its records in a store from another database's. */
  readonly name: string

  constructor(connection: string | pg.ClientConfig) {
    const config = typeof connection === 'string' ? { connectionString: connection } : connection
    const { host, port, database } = new pg.Client(config)
    this.name = createHash('sha256').update(`${host}:${port}/${database}`).digest('hex').slice(0, 12)
    this.polls = new Connection(config)
    this.chores = new Connection(config)
  }

  /** Rejects unless it has this version of the setup. */
  async checkSetup(): Promise<void> {
    checkVersion(await this.polls.ask('SELECT wrap_pg.version()'))
  }

  async close(): Promise<void> {
    await Promise.all([this.polls.close(), this.chores.close()])
  }
}

export const literal = (text: string | undefined): string => (text === undefined ? 'NULL' : pg.escapeLiteral(text))

const SET_UP = 'Run the SQL of setupSql(), or of "npx wrap-pg setup", in a migration.'

export function checkVersion(version: number): void {
  if (version === SETUP_VERSION) return
  throw new WrapError(
    'PG_SETUP',
    `the database has version ${version} of the setup, and this @wrap/pg needs version ${SETUP_VERSION}. ${SET_UP}`,
  )
}

/** Names the fix for an error of the tracker's own queries. */
export function explainFailure(cause: unknown): WrapError {
  if (cause instanceof WrapError) return cause
  const { code, message } = cause as pg.DatabaseError
  // No such schema, function or table.
  if (code === '3F000' || code === '42883' || code === '42P01')
    return new WrapError('PG_SETUP', `the database lacks the setup of @wrap/pg. ${SET_UP}`, { cause })
  if (code === '42501') {
    const grants = 'GRANT USAGE ON SCHEMA wrap_pg TO the_role; GRANT EXECUTE ON FUNCTION wrap_pg.poll TO the_role'
    return new WrapError('PG_SETUP', `the tracker's role may not use the setup. Run: ${grants}.`, { cause })
  }
  const advice = 'Check that its connection reaches the primary.'
  return new WrapError('PG_UNAVAILABLE', `the tracker's own query failed (${message || code}). ${advice}`, { cause })
}
