import { describe, expect, onTestFinished, test } from 'vitest'
import { startLink } from '../../../cache/test/support/link.js'
import { startPostgres } from '../../../cache/test/support/postgres.js'
import { until } from '../../../cache/test/support/servers.js'
import {
  changeUrl,
  connect,
  count,
  createDatabaseIn,
  OF_PROJECT,
  retitle,
  skipPostgres,
  startApp,
  TABLES,
  untilSynced,
} from '../support/database.js'

async function disposedLater(starting) {
  const server = await starting
  onTestFinished(() => server.stop('SIGINT').then(server.dispose))
  return server
}

const startServer = (...settings) => disposedLater(startPostgres(...settings.flatMap((setting) => ['-c', setting])))

describe.skipIf(skipPostgres)('other servers, and crashes', () => {
  test('a subscriber to all tables gets every write, with or without a setup of its own', async () => {
    const publisher = await createDatabaseIn(await startServer('wal_level=logical'))
    const server = await startServer()
    const tables = TABLES.replace(/INSERT.*/g, '')
    const [plain, tracked] = [await createDatabaseIn(server, tables, ''), await createDatabaseIn(server, tables)]
    const [app, follower] = [await startApp(publisher.url), await startApp(tracked.url)]
    await follower.prime(OF_PROJECT, 1)
    await publisher.other.query('CREATE PUBLICATION everything FOR ALL TABLES')
    for (const { other } of [plain, tracked])
      await other.query(`CREATE SUBSCRIPTION ${other.database} CONNECTION '${publisher.url}' PUBLICATION everything`)
    await follower.tracker.sync()

    for (const title of ['x', 'y']) {
      await app.pool.query(retitle(title))
      await publisher.other.query('SELECT wrap_pg.renew(60), wrap_pg.trim()')
      for (const { other } of [plain, tracked])
        await until('it has arrived', () => count(other, `issues WHERE title = '${title}'`))
      expect(await follower.titles(1)).toBe(title)
    }
  })

  test('the commits that a failover has lost are not served', async () => {
    const primary = await startServer()
    const database = await createDatabaseIn(primary)
    const link = await startLink(primary.port)
    const app = await startApp(changeUrl(database.url, { port: link.port }))
    app.cache.on('error', () => {})
    const standby = await disposedLater(primary.startStandby())
    const onStandby = changeUrl(database.url, { port: standby.port })
    await expect(startApp(onStandby)).rejects.toThrow('Check that its connection reaches the primary')
    const replica = await connect(onStandby, app.tracker.pg)
    await app.cache.remember('replica', () => replica.query('TABLE issues').then(() => 1))
    expect(await app.cache.peek('replica')).toBeUndefined()

    const promoted = await connect(onStandby)
    await promoted.query('SELECT pg_promote()')
    await app.pool.query(retitle('lost'))
    await app.tracker.sync()
    await app.prime(OF_PROJECT, 1)
    link.serverPort = standby.port
    await primary.stop('SIGQUIT')
    await untilSynced(app)
    expect(await app.titles(1)).toBe('a')

    await app.prime(OF_PROJECT, 1)
    await promoted.query(retitle('new'))
    await app.tracker.sync()
    expect(await app.titles(1)).toBe('new')
  })

  test('a crash empties the log, and loses no write, not even of a transaction that was prepared before it', async () => {
    const server = await startServer('max_prepared_transactions=1')
    const { url, other } = await createDatabaseIn(server)
    const app = await startApp(url)
    app.cache.on('error', () => {})
    await app.prime(OF_PROJECT, 1)
    await other.query(retitle('new'))
    await other.query("BEGIN; UPDATE issues SET title = 'prepared' WHERE id = 2; PREPARE TRANSACTION 'p'")
    await server.stop('SIGQUIT')
    await server.start()
    await untilSynced(app)
    expect(await app.titles(1)).toBe('new')
    await app.prime(OF_PROJECT, 2)
    await (await connect(url)).query("COMMIT PREPARED 'p'")
    await app.tracker.sync()
    expect(await app.titles(2)).toBe('prepared')
  })
})
