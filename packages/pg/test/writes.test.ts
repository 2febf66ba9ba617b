import { aroundTransaction } from '@wrap/cache'
import { describe, expect, test } from 'vitest'
import { until } from '../../cache/test/support/servers.js'
import { gate } from '../../core/test/support/gate.js'
import { connect, count, OF_PROJECT, retitle, skipPostgres, startApp, TABLES, usePostgres } from './support/database.js'

describe.skipIf(skipPostgres)('what a write invalidates', () => {
  const createDatabase = usePostgres('-c', 'max_prepared_transactions=2')

  async function start(schema, options) {
    const database = await createDatabase(schema)
    const app = await startApp(database.url, options)
    const client = await connect(database.url, app.tracker.pg)
    // The first write to a table also syncs, which would hide what a test is after.
    await client.query(retitle('a'))
    await app.prime(OF_PROJECT, 1)
    return { ...database, app, client }
  }

  test('only the entries of its rows, once, and only when it commits', async () => {
    const { app, client, other } = await start()
    await app.prime(OF_PROJECT, 2)
    await client.query(`BEGIN; ${retitle('rolled back')}; ROLLBACK`)
    await client.query('DELETE FROM issues WHERE false')
    await client.query(`BEGIN; ${retitle('new')}`)
    expect(await app.isHit(OF_PROJECT, 1)).toBe(true)
    await client.query('COMMIT')
    expect(await app.titles(1)).toBe('new')
    await app.tracker.sync()
    expect([await app.isHit(OF_PROJECT, 1), await app.isHit(OF_PROJECT, 2)]).toEqual([true, true])
    expect(await count(other, 'wrap_pg.outbox')).toBe(0)
  })

  test('a load that read before the commit is not served after it', async () => {
    const { app, client } = await start()
    const [read, written] = [gate(), gate()]
    const load = () =>
      app.cache.remember('slow', async () => {
        const { rows } = await app.pool.query(OF_PROJECT, [1])
        read.open()
        await written.promise
        return rows[0].title
      })
    const first = load()
    await read.promise
    await client.query(retitle('new'))
    written.open()
    expect([await first, await load()]).toEqual(['a', 'new'])
  })

  test('commits that do not look like one', async () => {
    const { app, client } = await start(`${TABLES}
      CREATE PROCEDURE half() LANGUAGE plpgsql AS $$ BEGIN ${retitle('half')}; COMMIT; RAISE 'later'; END $$;
      CREATE FUNCTION sly() RETURNS void LANGUAGE sql AS $$ ${retitle('sly')} $$;
      CREATE FUNCTION late() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${retitle('late')}; RETURN NULL; END $$;
      CREATE CONSTRAINT TRIGGER late AFTER INSERT ON projects INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION late()`)
    await expect(client.query('CALL half()')).rejects.toThrow('later')
    expect(await app.titles(1)).toBe('half')
    await client.query('SELECT sly()')
    expect(await app.titles(1)).toBe('sly')
    await client.query('INSERT INTO projects VALUES ($1)', [3])
    expect(await app.titles(1)).toBe('late')
    await client.query(`BEGIN; ${retitle('chained')}; COMMIT AND CHAIN`)
    expect(await app.titles(1)).toBe('chained')
    await client.query(`${retitle('prepared')}; PREPARE TRANSACTION 'p'`)
    await app.tracker.sync()
    expect(await app.titles(1)).toBe('chained')
    await app.pool.query("COMMIT PREPARED 'p'")
    expect(await app.titles(1)).toBe('prepared')
    await client.query(`SET session_replication_role = replica; SET client_min_messages = error; ${retitle('quiet')}`)
    expect(await app.titles(1)).toBe('quiet')
  })

  test('a client that loses its mark still reads its writes, and is warned', async () => {
    const { app, client, warnings } = await start()
    await client.query("SET application_name = 'mine'")
    await client.query(retitle('new'))
    expect(await app.titles(1)).toBe('new')
    expect(warnings).toEqual([expect.stringContaining('PG_UNMARKED')])
  })

  test('no client is shown the notices, and its own still arrive', async () => {
    const { client, other } = await start()
    const heard = []
    for (const each of [client, other]) {
      each.on('notice', ({ message }) => heard.push(message))
      await each.query(`${retitle('new')}; DO $$ BEGIN RAISE INFO 'mine'; END $$`)
    }
    expect(heard).toEqual(['mine', 'mine'])
  })

  test('in aroundTransaction, a commit is invalidated at once, and a write ends cached reads', async () => {
    const { app, client } = await start()
    const outside = gate()
    const seen = outside.promise.then(() => app.titles(1))
    await aroundTransaction(
      async () => {
        await app.prime(OF_PROJECT, 1)
        await client.query(`BEGIN; ${retitle('new')}`)
        expect(await app.isHit(OF_PROJECT, 1)).toBe(false)
        await client.query('COMMIT')
        outside.open()
        expect(await seen).toBe('new')
      },
      { cachedReads: true },
    )
  })

  test('a poll finds the writes of other programs, in whatever order they commit', async () => {
    const { app, url, other } = await start(TABLES, { poll: '10ms' })
    await app.prime(OF_PROJECT, 2)
    const slow = await connect(url)
    await slow.query(`BEGIN; ${retitle('slow')}`)
    await other.query("UPDATE issues SET title = 'quick' WHERE id = 2")
    await until('the later write is seen', async () => (await app.titles(2)) === 'quick')
    await slow.query('COMMIT')
    await until('the earlier write is seen', async () => (await app.titles(1)) === 'slow')
  })

  test('caches that share no store each see every write', async () => {
    const { app, url, client, other } = await start()
    const second = await startApp(url)
    await second.prime(OF_PROJECT, 1)
    await client.query(retitle('new'))
    await app.tracker.sync()
    await second.tracker.sync()
    expect(await second.titles(1)).toBe('new')
    expect(await count(other, 'wrap_pg.outbox')).toBe(0)

    // As after a long pause: the outbox no longer waits for it.
    await other.query("UPDATE wrap_pg.readers SET expires = now() - interval '1s'")
    await client.query(retitle('newer'))
    await app.tracker.sync()
    expect(await count(other, 'wrap_pg.outbox')).toBe(0)
    await second.tracker.sync()
    expect(await second.titles(1)).toBe('newer')
  })

  test('large writes cost few tags', async () => {
    const { app, client } = await start()
    const sizes = []
    app.cache.on('invalidate', ({ tags }) => sizes.push(tags.length))
    await client.query("INSERT INTO issues SELECT id, 1, 'x' FROM generate_series(10, 20009) id")
    expect(await app.read(OF_PROJECT, 1)).toHaveLength(20_001)
    await client.query('DO $$ BEGIN FOR n IN 10..3009 LOOP DELETE FROM issues WHERE id = n; END LOOP; END $$')
    expect(await app.read(OF_PROJECT, 1)).toHaveLength(17_001)
    await client.query('TRUNCATE issues')
    expect(await app.titles(1)).toBe('')
    expect(sizes).toEqual([2, 2, 2])
  })

  test('an outbox that nobody reads is trimmed, and loses nothing', async () => {
    const { app, other } = await start()
    await other.query(retitle('new'))
    await other.query(`INSERT INTO wrap_pg.outbox (subject) SELECT 'filler' FROM generate_series(1, 102000);
      DO $$ BEGIN FOR n IN 1..1000 LOOP UPDATE projects SET name = n WHERE id = 2; END LOOP; END $$`)
    expect(await count(other, 'wrap_pg.outbox')).toBeLessThanOrEqual(101_001)
    expect(await count(other, "wrap_pg.outbox WHERE subject = 'pg:public.issues'")).toBe(0)
    await app.tracker.sync()
    expect(await app.titles(1)).toBe('new')
  })
})
