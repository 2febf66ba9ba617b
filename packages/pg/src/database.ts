import { WrapError } from '@wrap/core'
import pg from 'pg'
import { SETUP_VERSION } from './setup/setup-sql.js'

const TIMEOUT = 10_000

/** The tracker's own connections. They keep no process alive, and hold no state that a pooler could lose. */
export class Database {
  readonly #pool: pg.Pool

  constructor(connection: string | pg.ClientConfig) {
    const given = typeof connection === 'string' ? { connectionString: connection } : connection
    this.#pool = new pg.Pool({
      connectionTimeoutMillis: TIMEOUT,
      query_timeout: TIMEOUT,
      ...given,
      // A pool's own options hide it from a spread.
      password: given.password,
      // One to poll, and one for loads, which must not wait behind that.
      max: 2,
      allowExitOnIdle: true,
    })
    // The pool replaces a connection that broke while idle.
    this.#pool.on('error', () => {})
  }

  /**
   * Runs statements in one transaction, and gives the one value of the last, which is text: the application may have set
   * parsers for other types. At a stricter level, these reads could make its serializable transactions fail.
   */
  async value(statements: string): Promise<string> {
    const text = `SET TRANSACTION ISOLATION LEVEL READ COMMITTED; ${statements}`
    const results = (await this.#pool.query({ text, rowMode: 'array' })) as unknown as pg.QueryArrayResult[]
    return results.at(-1)?.rows[0]?.[0]
  }

  close(): Promise<void> {
    return this.#pool.end()
  }
}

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
  if (code === '3F000' || code === '42883')
    return new WrapError('PG_SETUP', `the database lacks the setup of @wrap/pg. ${SET_UP}`, { cause })
  if (code === '42501') {
    const grants = 'GRANT USAGE ON SCHEMA wrap_pg TO the_role; GRANT EXECUTE ON FUNCTION wrap_pg.poll TO the_role'
    return new WrapError('PG_SETUP', `the tracker's role may not use the setup. Run: ${grants}.`, { cause })
  }
  const advice = 'Check that its connection reaches the primary.'
  return new WrapError('PG_UNAVAILABLE', `the tracker's own query failed (${message || code}). ${advice}`, { cause })
}
