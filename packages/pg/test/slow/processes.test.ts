import { fork } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout } from 'node:timers/promises'
import { createRedisCache } from '@wrap/cache/redis'
import { describe, expect, onTestFinished, test } from 'vitest'
import { skipRedis, startRedis, until } from '../../../cache/test/support/servers.js'
import { OF_PROJECT, retitle, skipPostgres, startApp, TABLES, untilSynced, usePostgres } from '../support/database.js'

describe.skipIf(skipPostgres || skipRedis)('processes that share a Redis', () => {
  const createDatabase = usePostgres()

  async function start(schema) {
    const redis = await startRedis()
    onTestFinished(redis.dispose)
    const database = await createDatabase(schema)
    return {
      ...database,
      redis,
      startApp({ poll, ...options } = {}) {
        const cache = createRedisCache(redis.url, { timeout: '20s', ...options })
        return startApp(database.url, { cache, poll })
      },
      async startWriter() {
        const script = new URL('../scripts/writer.ts', import.meta.url)
        const child = fork(script, [database.url, redis.url], { execArgv: ['--import', 'tsx'] })
        onTestFinished(() => void child.kill('SIGKILL'))
        await once(child, 'message')
        return (statement, dies) => child.send({ statement, dies }) && once(child, dies ? 'exit' : 'message')
      },
    }
  }

  test.for([
    ['no tier', {}],
    ['a leased tier', { local: { lease: '50ms' } }],
  ])("with %s, another process's write is seen as soon as it has resolved, or after it died", async ([, options]) => {
    const fleet = await start()
    const app = await fleet.startApp(options)
    const write = await fleet.startWriter()
    for (let title = 0; title < 15; title++) {
      await until('it is served', () => app.isHit(OF_PROJECT, 1))
      await write(retitle(title))
      expect(await app.titles(1)).toBe(`${title}`)
    }

    await app.tracker.sync()
    await until('it is served', () => app.isHit(OF_PROJECT, 1))
    expect(await write(retitle('last words'), 'dies')).toEqual([null, 'SIGKILL'])
    expect(await app.titles(1)).toBe('14')
    await fleet.startApp({ poll: '10ms' }).then(({ tracker }) => tracker.close())
    expect(await app.titles(1)).toBe('last words')
  })

  test("a running process's poll makes up for a writer that was killed after its commit", async () => {
    const fleet = await start()
    const [app, write] = [await fleet.startApp({ poll: '20ms' }), await fleet.startWriter()]
    await app.prime(OF_PROJECT, 1)
    await write(retitle('last words'), 'dies')
    await until('it is seen', async () => (await app.titles(1)) === 'last words')
  })

  test('one of them invalidates a write for all, and each notices a migration', async () => {
    const fleet = await start(`${TABLES} CREATE VIEW shown AS SELECT title FROM issues`)
    const [one, two] = [await fleet.startApp(), await fleet.startApp()]
    await two.prime('TABLE shown')
    await two.tracker.sync()
    const before = two.cache.stats().invalidations
    await fleet.other.query('CREATE OR REPLACE VIEW shown AS SELECT name AS title FROM projects WHERE id = 1')
    await one.tracker.sync()
    for (const name of ['new', 'newer']) {
      await two.read('TABLE shown')
      await one.pool.query('UPDATE projects SET name = $1', [name])
      expect(await two.read('TABLE shown')).toEqual([[name]])
    }
    await one.tracker.sync()
    await two.tracker.sync()
    expect(await two.isHit('TABLE shown')).toBe(true)
    expect(two.cache.stats().invalidations).toBe(before)
  })

  test('a migration while no tracker runs ends what it changed, and nothing else', async () => {
    const fleet = await start()
    const old = await fleet.startApp()
    for (const query of ['TABLE issues', 'TABLE projects']) await old.prime(query)
    await old.tracker.close()
    await fleet.other.query('ALTER TABLE projects ADD open bool')
    const deployed = await fleet.startApp()
    expect([await deployed.isHit('TABLE issues'), await deployed.isHit('TABLE projects')]).toEqual([true, false])
  })

  test('a store that is set back takes its position with it', async () => {
    const fleet = await start()
    const app = await fleet.startApp()
    app.cache.on('error', () => {})
    await app.prime(OF_PROJECT, 1)
    await fleet.redis.cli('SAVE')
    await app.pool.query(retitle('new'))
    await app.tracker.sync()
    await fleet.redis.kill()
    await fleet.redis.start()
    await untilSynced(app)
    expect(await app.titles(1)).toBe('new')
  })

  test('a tracker starts while Redis is down, and serves once it is back', async () => {
    const fleet = await start()
    await fleet.redis.kill()
    const app = await fleet.startApp({ poll: '20ms', timeout: '200ms' })
    expect([app.tracker.health().state, await app.titles(1)]).toEqual(['blind', 'a'])
    await fleet.redis.start()
    await until('it is served', () => app.isStored(OF_PROJECT, 1))
  })

  test('while Redis is down, writes and reads go on, and nothing is lost', async () => {
    const fleet = await start()
    const [reader, writer] = [await fleet.startApp(), await fleet.startApp({ timeout: '200ms' })]
    writer.cache.on('error', () => {})
    await reader.prime(OF_PROJECT, 1)
    // Unlike a freeze, this leaves no command to be run later.
    await fleet.redis.cli('SAVE')
    await fleet.redis.kill()
    for (const title of ['x', 'y']) {
      await writer.pool.query(retitle(title))
      expect(await writer.titles(1)).toBe(title)
    }
    await expect(writer.tracker.sync()).rejects.toMatchObject({ code: 'INVALIDATION_FAILED' })
    await Promise.all([writer.tracker.close(), writer.cache.close()])

    reader.cache.on('error', () => {})
    await fleet.redis.start()
    expect(await reader.titles(1)).toBe('y')
    await untilSynced(reader)
    expect(await reader.titles(1)).toBe('y')
  })

  test('under migrations, no statement fails and each writer reads its writes', async () => {
    const fleet = await start(`CREATE TABLE counters (id int PRIMARY KEY, owner int, n int) PARTITION BY RANGE (id);
      CREATE TABLE low PARTITION OF counters FOR VALUES FROM (0) TO (10);
      CREATE TABLE notes (id int PRIMARY KEY, owner int, n int);
      INSERT INTO counters SELECT id, id, 0 FROM generate_series(0, 9) id; INSERT INTO notes TABLE counters`)
    const apps = [await fleet.startApp({ poll: '20ms' }), await fleet.startApp({ poll: '20ms' })]
    let migrating = 2

    async function work(id) {
      const table = id < 2 ? 'counters' : 'notes'
      for (let n = 1; migrating; n++) {
        await apps[id % 2].pool.query(`UPDATE ${table} SET n = $2 WHERE id = $1`, [id, n])
        for (const app of apps) expect(await app.read(`SELECT n FROM ${table} WHERE owner = $1`, id)).toEqual([[n]])
      }
    }
    async function migrate(client, statements) {
      for (let round = 1; round <= 8; round++) {
        for (const statement of statements(round)) {
          await client.query(statement)
          await setTimeout(20)
        }
      }
      migrating--
    }
    await Promise.all([
      ...[0, 1, 2, 3].map(work),
      migrate(fleet.other, (n) => [
        'CREATE INDEX by_owner ON counters (owner)',
        `CREATE TABLE part_${n} PARTITION OF counters FOR VALUES FROM (${n}0) TO (${n}9)`,
        'DROP INDEX by_owner',
      ]),
      migrate(apps[0].pool, (n) => [
        'CREATE INDEX CONCURRENTLY of_owner ON notes (owner)',
        `ALTER TABLE notes ADD extra_${n} int UNIQUE`,
        'DROP INDEX CONCURRENTLY of_owner',
      ]),
    ]).finally(() => {
      migrating = 0
    })
    await until('reads are stored again', () => apps[1].isStored('SELECT n FROM counters WHERE id = 9'))
  })
})
