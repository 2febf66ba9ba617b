import { randomUUID } from 'node:crypto'
import { createCache } from '@wrap/cache'
import { configure } from '@wrap/core'
import { setupSql, trackPostgres } from '@wrap/pg'
import pg from 'pg'
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest'
import { startPostgres } from '../../../cache/test/support/postgres.js'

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
  await client.connect()
  onTestFinished(() => client.end())
  return client
}

/** Starts a server for the calling suite. The result makes a database in it, with a client of another program's. */
export function usePostgres(...args) {
  let server
  beforeAll(async () => {
    server = await startPostgres(...args)
  })
  afterAll(() => server?.dispose())

  return async function createDatabase(schema = TABLES, setup = setupSql()) {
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
}

/** A tracked application. Unless told otherwise it never polls, so that a test shows what a write alone achieves. */
export async function startApp(url, { cache = createCache(), poll = '1h', max = 4, track = trackPostgres } = {}) {
  const tracker = await track({ cache, connection: url, poll })
  const pool = new tracker.pg.Pool({ connectionString: url, max })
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
    /** Reads, and makes sure that the result is stored. */
    async prime(...query) {
      await app.read(...query)
      expect(await app.isHit(...query), `${query} is stored`).toBe(true)
    },
  }
  return app
}

export async function count(client, from) {
  return Number((await client.query(`SELECT count(*) FROM ${from}`)).rows[0].count)
}
