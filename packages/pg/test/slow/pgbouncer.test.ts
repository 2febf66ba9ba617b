import { chmodSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { startServer } from '../../../cache/test/support/other-servers.js'
import { freePort } from '../../../cache/test/support/servers.js'
import { compareAtRandom } from '../random/compare.js'
import {
  changeUrl,
  collectNotices,
  connect,
  OF_PROJECT,
  psql,
  retitle,
  skipPostgres,
  startApp,
  usePostgres,
} from '../support/database.js'

/** In transaction mode, with so few connections to the server that all clients share them. */
async function startPgbouncer(url, connections) {
  const [directory, port] = [mkdtempSync(join(tmpdir(), 'wrap-pgbouncer-')), await freePort()]
  const settings = join(directory, 'pgbouncer.ini')
  chmodSync(directory, 0o755)
  writeFileSync(
    settings,
    `[databases]
* = host=127.0.0.1 port=${new URL(url).port} user=wrap
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = ${connections}
`,
  )
  // It refuses to run as root.
  const server = await startServer('pgbouncer', [...(process.getuid() ? [] : ['-u', 'postgres']), settings], port)
  onTestFinished(() => server.dispose().then(() => rmSync(directory, { recursive: true })))
  return changeUrl(url, { port })
}

describe.skipIf(skipPostgres || (!existsSync('/usr/sbin/pgbouncer') && !process.env.CI))('through pgbouncer', () => {
  const createDatabase = usePostgres('-c', 'jit=off')

  test("a plain client neither hears a tracked one's notices, nor silences them", async () => {
    const database = await createDatabase()
    const url = await startPgbouncer(database.url, 1)
    const [app, plain] = [await startApp(url), await connect(url)]
    const heard = collectNotices(plain)
    for (const title of ['x', 'y']) {
      await app.prime(OF_PROJECT, 1)
      await app.pool.query(retitle(title))
      expect(await app.titles(1)).toBe(title)
      // It names no encoding of its own.
      expect(`${await psql(url, 'SHOW client_encoding')}`).toContain('UTF8')
      await app.pool.query('SELECT')
      await plain.query("UPDATE issues SET title = 'plain' WHERE id = 2")
    }
    expect([heard, database.warnings]).toEqual([[], []])
  })

  test('no read is stale, with the tracker behind it too', async () => {
    async function createPooled(schema) {
      const database = await createDatabase(schema)
      // Writes race with a transaction that holds one.
      return { ...database, url: await startPgbouncer(database.url, 2) }
    }
    const outcome = await compareAtRandom(createPooled, { seed: 2, reads: 600 })
    expect(outcome).toMatchObject({ reads: 600, stale: undefined, warnings: [] })
    expect(outcome.hits).toBeGreaterThan(60)
  })
})
