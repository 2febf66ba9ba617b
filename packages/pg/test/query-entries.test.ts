import { createCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import { describe, expect, onTestFinished, test } from 'vitest'
import { skipRedis, startRedis } from '../../cache/test/support/servers.js'
import {
  collectSent,
  connect,
  OF_PROJECT,
  retitle,
  skipPostgres,
  startApp,
  TABLES,
  usePostgres,
} from './support/database.js'

const NAME = 'SELECT name FROM projects WHERE id = $1'

describe.skipIf(skipPostgres)('the entries of queries', () => {
  const createDatabase = usePostgres()

  /** Its `load` is a miss each time. */
  async function start(schema, options) {
    const database = await createDatabase(schema)
    const app = await startApp(database.url, options)
    let loads = 0
    const load = async (run) => {
      let result
      await app.cache.remember(`load ${loads++}`, async () => {
        result = await run()
      })
      return result
    }
    return { ...database, ...app, load, client: await connect(database.url, app.tracker.pg) }
  }

  test.skipIf(skipRedis).for([
    ['a leased tier', true, 1],
    ['a strict tier', { strict: true }, 1],
    ['no tier', false, 2],
  ])('on Redis with %s, no row reaches the store', async ([, local, sentAgain]) => {
    const redis = await startRedis()
    onTestFinished(() => redis.dispose())
    const { cache, pool } = await start(undefined, { cache: createRedisCache(redis.url, { local, timeout: '20s' }) })
    await pool.query("UPDATE projects SET name = 'secret'")
    const sent = collectSent(/^SELECT (name|title)/)
    const read = () =>
      cache.remember('key', async () => {
        const [project, issues] = [await pool.query(NAME, [1]), await pool.query(OF_PROJECT, [1])]
        return `${project.rows.length} ${issues.rows[0].title}`
      })
    await read()
    await pool.query(retitle('new'))
    expect([await read(), sent.length]).toEqual(['1 new', 2 + sentAgain])
    await cache.idle()
    const dump =
      "local all = redis.call('keys', '*') for _, key in ipairs(redis.call('keys', '*')) do table.insert(all, tostring(redis.pcall('get', key))) end return all"
    const stored = await redis.cli('eval', dump, '0')
    expect([stored.includes('1 new'), stored.includes('secret')]).toEqual([true, false])
  })

  test('each caller gets the result that pg would have made, by its own parsers and row mode', async () => {
    const { load, client, other } = await start()
    const text = `SELECT id, name, NULL AS nothing, '\\x01'::bytea AS bytes, '{"a":[1]}'::json AS data,
      '2020-01-01'::date AS day, ARRAY[1.5] AS list FROM projects WHERE id = 1`
    const forms = [{}, {}, { rowMode: 'array' }, { types: { getTypeParser: () => (raw) => `<${raw}>` } }]
    const plain = ({ rows, fields, rowCount, command, oid }) => ({
      rows,
      fields: fields.map((each) => ({ ...each })),
      rowCount,
      command,
      oid,
    })
    const expected = []
    for (const form of forms) expected.push(plain(await other.query({ text, ...form })))
    const sent = collectSent(/^SELECT id/)
    for (const [place, form] of forms.entries()) {
      const result = await load(() => client.query({ text, ...form }))
      expect(plain(result)).toEqual(expected[place])
      result.rows[0].data?.a?.push('changed by its caller')
    }
    expect(sent).toHaveLength(1)
  })

  test('sessions with another role or other settings share none', async () => {
    const { load, client, url, tracker } = await start(`${TABLES} CREATE ROLE stranger`)
    const noon = "SELECT ('2020-01-01 12:00+00'::timestamptz)::text AS noon FROM projects WHERE id = 1"
    const read = (on) => load(async () => (await on.query(noon)).rows[0].noon)
    await client.query("SET TIME ZONE 'UTC'")
    expect(await read(client)).toBe('2020-01-01 12:00:00+00')
    await client.query("SELECT set_config('timezone', 'Asia/Tokyo', false)")
    expect(await read(client)).toBe('2020-01-01 21:00:00+09')
    const stranger = await connect(url, tracker.pg)
    await stranger.query("SET TIME ZONE 'UTC'; SET ROLE stranger")
    await expect(read(stranger)).rejects.toThrow('permission denied')
  })

  test('a privilege that is revoked ends them', async () => {
    const { load, client, pool } = await start(`${TABLES} CREATE ROLE reader; GRANT SELECT ON projects TO reader`)
    await client.query('SET ROLE reader')
    await load(() => client.query(NAME, [1]))
    await pool.query('REVOKE SELECT ON projects FROM reader')
    await expect(load(() => client.query(NAME, [1]))).rejects.toThrow('permission denied')
  })

  test('a query that reads the clock, or has a huge answer, has none', async () => {
    const { cache, client } = await start()
    const sent = collectSent(/^SELECT (now|repeat)/)
    for (const text of ['SELECT now() FROM projects', 'SELECT repeat(name, 500000) FROM projects'])
      for (const key of 'ab') await cache.remember(key + text, () => client.query(text).then(() => 1), { ttl: '1h' })
    expect(sent).toHaveLength(4)
  })

  test("a named statement is still prepared on each connection, and a connection's own write is seen", async () => {
    const { load, client, url, tracker } = await start()
    const second = await connect(url, tracker.pg)
    const named = { name: 'name', text: NAME, values: [1] }
    for (const each of [client, client, second]) await load(() => each.query(named))
    expect((await second.query({ name: 'name', values: [2] })).rows).toEqual([{ name: 'two' }])
    const writing = second.query("UPDATE projects SET name = 'new'")
    expect((await load(() => second.query(named))).rows).toEqual([{ name: 'new' }])
    await writing
  })

  test("they count towards the cache's bounds, and verify looks past them", async () => {
    const { cache, load, client, other } = await start(undefined, { cache: createCache({ maxSize: 10, verify: 1 }) })
    const sent = collectSent(/^SELECT name/)
    for (const round of [1, 2]) {
      for (let id = 0; id < 20; id++) await load(() => client.query(NAME, [id]))
      expect(sent).toHaveLength(20 * round)
    }
    const mismatches = []
    cache.on('mismatch', ({ key }) => mismatches.push(key))
    const read = () => cache.remember('key', async () => (await client.query(NAME, [1])).rows)
    await read()
    await other.query("UPDATE projects SET name = 'unseen'")
    await read()
    await cache.idle()
    expect([mismatches, await read()]).toEqual([['key'], [{ name: 'unseen' }]])
    await cache.idle()
  })
})
