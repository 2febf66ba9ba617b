import KeyvPostgres from '@keyv/postgres'
import { createCache } from '@wrap/cache'
import Keyv from 'keyv'
import { describe, expect, onTestFinished, test } from 'vitest'
import { until } from '../../cache/test/support/servers.js'
import { connect, count, OF_PROJECT, retitle, skipPostgres, startApp, TABLES, usePostgres } from './support/database.js'

const LAPSE = "SELECT setval('wrap_pg.until_time', 1)"

describe.skipIf(skipPostgres)('the log', () => {
  const createDatabase = usePostgres()
  const poll = async (client, since) => (await client.query('SELECT wrap_pg.poll($1) AS poll', [since])).rows[0].poll

  test('takes no rows before the first tracker, nor long after the last', async () => {
    const { url, other } = await createDatabase()
    await other.query(retitle('unseen'))
    expect(await count(other, 'wrap_pg.log')).toBe(0)
    await (await startApp(url, { poll: '100ms' })).tracker.close()
    const { now, until: end } = await poll(other)
    expect(end.time - now.time).toBeLessThan(65)

    await other.query(`SET synchronous_commit = off`)
    await other.query(`DO $$ BEGIN FOR n IN 1..100100 LOOP
      IF n % 1000 = 0 OR n > 100000 THEN ${retitle('x')}; ELSE PERFORM pg_current_xact_id(); END IF; COMMIT;
    END LOOP; END $$`)
    expect(await count(other, 'wrap_pg.log')).toBeLessThanOrEqual(100)
  })

  test('that has lapsed loses no write, not even of a transaction that was open when it began again', async () => {
    const { url, other } = await createDatabase()
    const [app, second, slow] = [await startApp(url), await startApp(url), await connect(url)]
    for (const each of [app, second]) await each.prime(OF_PROJECT, 1)
    await other.query(`${LAPSE}; ${retitle('new')}`)
    await slow.query("BEGIN; UPDATE issues SET title = 'slow' WHERE id = 2")
    await app.tracker.sync()
    expect(await app.titles(1)).toBe('new')
    await app.prime(OF_PROJECT, 2)
    await slow.query('COMMIT')
    await app.tracker.sync()
    expect(await app.titles(2)).toBe('slow')
  })

  test('is trimmed by trackers, and a cache that has missed rows ends all of its entries', async () => {
    const { url, other } = await createDatabase()
    const [app, paused] = [await startApp(url), await startApp(url)]
    for (const each of [app, paused]) for (const project of [1, 2]) await each.prime(OF_PROJECT, project)
    await other.query(retitle('new'))
    await until('it is empty', async () => {
      // As if a minute had passed. Two trims in a row would take rows that the tracker is given 30 seconds to read.
      await app.tracker.sync()
      await other.query("UPDATE wrap_pg.epoch SET trimmed_at = trimmed_at - interval '1m'; SELECT wrap_pg.trim()")
      return !(await count(other, 'wrap_pg.log'))
    })
    await paused.tracker.sync()
    expect([await app.titles(1), await paused.titles(1)]).toEqual(['new', 'new'])
  })

  test('is renewed and trimmed before the transactions of one renewal are used up', async () => {
    const { url, other } = await createDatabase()
    const app = await startApp(url)
    await app.prime(OF_PROJECT, 2)
    await other.query(`${retitle('new')}; SET synchronous_commit = off`)
    for (let round = 0; round < 3; round++) {
      const before = (await poll(other)).until.xid
      await other.query("UPDATE wrap_pg.epoch SET trimmed_at = trimmed_at - interval '1m'")
      await other.query('DO $$ BEGIN FOR n IN 1..51000 LOOP PERFORM pg_current_xact_id(); COMMIT; END LOOP; END $$')
      await app.tracker.sync()
      await until('it is renewed', async () => (await poll(other)).until.xid > before)
      await until('it is trimmed', () => count(other, "wrap_pg.epoch WHERE trimmed_at > now() - interval '30s'"))
      await app.tracker.sync()
    }
    expect([await count(other, 'wrap_pg.log'), await app.isHit(OF_PROJECT, 2)]).toEqual([0, true])
  })

  test('gives a poll a bounded answer, however much was written', async () => {
    const columns = [...'abcdefgh']
    const { url, other } = await createDatabase(`${TABLES} CREATE TABLE wide (${columns.map((name) => `${name} uuid`)});
      ${columns.map((name) => `CREATE INDEX ON wide USING brin (${name});`).join('')}`)
    const app = await startApp(url)
    const query = "SELECT count(*)::int FROM wide WHERE a = '00000000-0000-0000-0000-000000000000'"
    for (const each of [[query], [OF_PROJECT, 1], [OF_PROJECT, 2]]) await app.prime(...each)
    const { snapshot } = await poll(other)
    await other.query(`DO $$ BEGIN FOR n IN 1..100 LOOP
      INSERT INTO wide SELECT ${columns.map(() => 'gen_random_uuid()')} FROM generate_series(1, 200);
    END LOOP; END $$; INSERT INTO wide VALUES ('00000000-0000-0000-0000-000000000000'); ${retitle('new')}`)
    expect(JSON.stringify(await poll(other, snapshot)).length).toBeLessThan(1_100_000)
    await app.tracker.sync()
    expect([await app.read(query), await app.titles(1), await app.isHit(OF_PROJECT, 2)]).toEqual([[[1]], 'new', true])
  })

  test('is not held up by a tracker that stops in the middle of a poll', async () => {
    const { url, other } = await createDatabase()
    const [app, stuck] = [await startApp(url), await connect(url)]
    await app.prime(OF_PROJECT, 1)
    const { snapshot } = await poll(other)
    await other.query(retitle('x'))
    await stuck.query('BEGIN')
    await poll(stuck, snapshot)
    await other.query(`SET lock_timeout = '1ms'; ${retitle('new')}; SELECT wrap_pg.renew(60), wrap_pg.trim()`)
    await app.tracker.sync()
    expect(await app.titles(1)).toBe('new')
  })

  test('costs an empty poll and a write a few pages, whatever an idle snapshot keeps in it', async () => {
    const { url, other } = await createDatabase()
    await startApp(url)
    await (await connect(url)).query('BEGIN ISOLATION LEVEL REPEATABLE READ; TABLE issues')
    await other.query('DO $$ BEGIN FOR n IN 10..40009 LOOP INSERT INTO projects VALUES (n); END LOOP; END $$')
    await other.query('ANALYZE wrap_pg.log')
    async function pagesOfLog(act) {
      const fetched = `SELECT pg_stat_get_xact_blocks_fetched('wrap_pg.log'::regclass)
        + pg_stat_get_xact_blocks_fetched('wrap_pg.log_by_xid'::regclass) AS pages`
      await other.query('BEGIN')
      const before = (await other.query(fetched)).rows[0].pages
      await act()
      const after = (await other.query(fetched)).rows[0].pages
      await other.query('COMMIT')
      return after - before
    }
    const { snapshot } = await poll(other)
    await other.query('SELECT pg_current_xact_id()')
    for (const act of [() => poll(other, snapshot), () => other.query(retitle('new'))])
      expect(await pagesOfLog(act)).toSatisfy((pages) => pages > 0 && pages < 20)
  })

  test.for(['keyv', 'cached'])("has nothing of the cache's own store, in the table %s", async (table) => {
    const { url, other } = await createDatabase()
    const store = new Keyv(new KeyvPostgres({ uri: url, table }))
    onTestFinished(() => store.disconnect())
    const app = await startApp(url, { cache: createCache({ store, timeout: '20s' }) })
    for (const title of ['x', 'y', 'z']) {
      await app.prime(OF_PROJECT, 1)
      await other.query(retitle(title))
      await app.tracker.sync()
      expect(await app.titles(1)).toBe(title)
    }
    await app.cache.idle()
    const size = await count(other, table)
    for (let round = 0; round < 3; round++) await app.tracker.sync()
    expect([await count(other, 'wrap_pg.log'), await count(other, table)]).toEqual([3, size])
  })
})
