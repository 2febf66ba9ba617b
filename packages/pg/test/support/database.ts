import { execFile } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { promisify } from 'node:util'
import { createCache } from '@wrap/cache'
import { configure } from '@wrap/core'
import { setupSql, trackPostgres } from '@wrap/pg'
import pg from 'pg'
import { afterAll, beforeAll, expect, onTestFinished, vi } from 'vitest'
import { program, startPostgres } from '../../../cache/test/support/postgres.js'
import { until } from '../../../cache/test/support/servers.js'

export { isFullMatrix } from '../../../cache/test/support/matrix.js'
export { skipPostgres } from '../../../cache/test/support/postgres.js'

export const TABLES = `
  CREATE TABLE projects (id int PRIMARY KEY, name text);
  CREATE TABLE issues (id int PRIMARY KEY, project_id int REFERENCES projects ON DELETE CASCADE, title text);
  INSERT INTO projects VALUES (1, 'one'), (2, 'two');
  INSERT INTO issues VALUES (1, 1, 'a'), (2, 2, 'b');`

export const OF_PROJECT = 'SELECT title FROM issues WHERE project_id = $1 ORDER BY id'

export const retitle = (title) => `UPDATE issues SET title = '${title}' WHERE id = 1`

export function changeUrl(url, parts) {
  return Object.assign(new URL(url), parts).href
}

/** A client that ends with the test. */
export async function connect(connection, { Client } = pg) {
  const client = new Client(connection)
  client.on('error', () => {})
  await client.connect()
  onTestFinished(() => client.end())
  return client
}

/** A new database in a server, with a client of another program's. */
export async function createDatabaseIn(server, schema = TABLES, setup = setupSql()) {
  const name = `test_${randomUUID().slice(0, 8)}`
  await (await connect(server.url)).query(`CREATE DATABASE ${name} STRATEGY file_copy`)
  const url = changeUrl(server.url, { pathname: name })
  const other = await connect(url)
  await other.query(schema)
  await other.query(setup)
  const warnings = []
  configure({ onWarning: ({ code, message }) => warnings.push(`${code} ${message}`) })
  return { url, other, warnings }
}

/** Starts a server for the calling suite. The result makes a database in it. */
export function usePostgres(...args) {
  let server
  beforeAll(async () => {
    // Autovacuum's transactions would be among those that a new tracker has to doubt.
    server = await startPostgres('-c', 'autovacuum=off', ...args)
  })
  afterAll(() => server?.dispose())
  return (schema, setup) => createDatabaseIn(server, schema, setup)
}

/** An ordinary role that owns a database, which it has filled. */
export async function createOwned(createDatabase, schema = TABLES) {
  const database = await createDatabase('', '')
  const role = `owner_${database.other.database}`
  await database.other.query(`CREATE ROLE ${role} LOGIN; ALTER DATABASE ${database.other.database} OWNER TO ${role}`)
  const asOwner = changeUrl(database.url, { username: role })
  const owner = await connect(asOwner)
  await owner.query(schema)
  return { ...database, role, asOwner, owner }
}

/** Runs one of PostgreSQL's programs. It rejects if that fails or complains. */
export async function runProgram(name, args, input) {
  const running = promisify(execFile)(program(name), args, { encoding: 'buffer', maxBuffer: 1e8 })
  running.child.stdin.on('error', () => {}).end(input)
  const { stdout, stderr } = await running
  expect(`${stderr}`.split('\n').filter((line) => /error|warning/i.test(line))).toEqual([])
  return stdout
}

export const psql = (url, input) => runProgram('psql', ['--no-psqlrc', '-v', 'ON_ERROR_STOP=1', url], input)

export async function schemaOf(url) {
  return `${await runProgram('pg_dump', ['--schema-only', url])}`.replace(/^\\(un)?restrict.*/gm, '')
}

export function collectNotices(client) {
  const notices = []
  client.on('notice', ({ message }) => notices.push(message))
  return notices
}

/** Resolves once a statement in the database waits for a lock. */
export function untilBlocked(client) {
  return until('a statement waits', () => count(client, 'pg_locks WHERE NOT granted'))
}

/** The first query after a server's restart may still go to a connection that has died. */
export function untilSynced({ tracker }) {
  return until('it has synced', () =>
    tracker.sync().then(
      () => true,
      () => false,
    ),
  )
}

/** A tracked application. Unless told otherwise it never polls, so that a test shows what a write alone achieves. */
export async function startApp(url, options = {}) {
  const { cache = createCache(), max = 4, track = trackPostgres, poll = '1h', ...rest } = options
  const tracker = await track({ cache, connection: url, poll, ...rest })
  const pool = new tracker.pg.Pool({ connectionString: url, max }).on('error', () => {})
  onTestFinished(async () => {
    await Promise.all([pool.end(), tracker.close()])
    await cache.close()
  })

  const app = {
    cache,
    tracker,
    pool,
    runs: 0,
    /** The rows of a query, through the cache. */
    read: (text, ...values) =>
      cache.remember(JSON.stringify([text, values]), async () => {
        app.runs++
        return (await pool.query({ text, values, rowMode: 'array' })).rows
      }),
    explain: (text, ...values) => cache.explain(JSON.stringify([text, values])),
    titles: async (project) => (await app.read(OF_PROJECT, project)).join(),
    async isHit(...query) {
      await cache.idle()
      const before = app.runs
      await app.read(...query)
      return app.runs === before
    },
    /** Whether a query's result is stored, once it has been read. */
    async isStored(...query) {
      await app.read(...query)
      return app.isHit(...query)
    },
    /** Reads, and makes sure that the result is stored. */
    async prime(...query) {
      expect(await app.isStored(...query), `${query} is stored`).toBe(true)
    },
  }
  return app
}

/** The texts that any client really sends from now on, if they match. */
export function collectSent(pattern) {
  const sent = []
  const { query } = pg.Client.prototype
  const spy = vi.spyOn(pg.Client.prototype, 'query').mockImplementation(function (...call) {
    const text = call[0].text ?? call[0]
    if (pattern.test(text)) sent.push(text)
    return query.apply(this, call)
  })
  onTestFinished(() => spy.mockRestore())
  return sent
}

export async function count(client, from) {
  return Number((await client.query(`SELECT count(*) FROM ${from}`)).rows[0].count)
}
