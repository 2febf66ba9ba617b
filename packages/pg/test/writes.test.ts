import { aroundTransaction } from '@wrap/cache'
import { describe, expect, test } from 'vitest'
import { until } from '../../cache/test/support/servers.js'
import { gate } from '../../core/test/support/gate.js'
import {
  collectNotices,
  connect,
  OF_PROJECT,
  retitle,
  skipPostgres,
  startApp,
  TABLES,
  usePostgres,
} from './support/database.js'

describe.skipIf(skipPostgres)('what a write invalidates', () => {
  const createDatabase = usePostgres('-c', 'max_prepared_transactions=2')

  async function start(schema, options) {
    const database = await createDatabase(schema)
    const app = await startApp(database.url, options)
    const client = await connect(database.url, app.tracker.pg)
    await app.prime(OF_PROJECT, 1)
    return { ...database, app, client }
  }

  test('only the entries of its rows, once, and only when it commits', async () => {
    const { app, client } = await start()
    await app.prime(OF_PROJECT, 2)
    await client.query(`BEGIN; ${retitle('rolled back')}; ROLLBACK`)
    await client.query('DELETE FROM issues WHERE false')
    expect(await app.isHit(OF_PROJECT, 1)).toBe(true)
    await client.query(`BEGIN; ${retitle('new')}`)
    expect([await app.titles(1), await app.isHit(OF_PROJECT, 2)]).toEqual(['a', true])
    await client.query('COMMIT')
    expect(await app.titles(1)).toBe('new')
    await app.tracker.sync()
    expect([await app.isHit(OF_PROJECT, 1), await app.isHit(OF_PROJECT, 2)]).toEqual([true, true])
  })

  test('a transaction is not served what it has changed, with no aroundTransaction', async () => {
    const { app, client } = await start(`${TABLES} CREATE TABLE accounts (id int PRIMARY KEY, balance int);
      INSERT INTO accounts VALUES (1, 100)`)
    const balance = () =>
      app.cache.remember('balance', async () => {
        return (await client.query('SELECT balance FROM accounts WHERE id = 1')).rows[0].balance
      })
    const deposit = async () => client.query('UPDATE accounts SET balance = $1 WHERE id = 1', [(await balance()) + 10])
    for (const [end, expected] of [
      ['ROLLBACK', 100],
      ['COMMIT', 120],
    ]) {
      await balance()
      await client.query('BEGIN')
      await deposit()
      await deposit()
      expect(await balance()).toBe(120)
      await client.query(end)
      expect([await balance(), await app.cache.peek('balance')]).toEqual([expected, { value: expected }])
    }
  })

  test('entries are served again once a connection with an open write has gone', async () => {
    const { app, client } = await start()
    await client.query(`BEGIN; ${retitle('lost')}`)
    await client.end()
    await until('it is stored', () => app.isStored(OF_PROJECT, 1))
    expect(await app.titles(1)).toBe('a')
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

  test('a client reads its writes whatever it sets', async () => {
    const { app, client, warnings } = await start()
    await app.prime(OF_PROJECT, 2)
    for (const [index, [before, after = '']] of [
      ["BEGIN; SET LOCAL application_name = 'mine';", '; COMMIT'],
      ["BEGIN; SET LOCAL client_encoding = 'utf8';", '; COMMIT'],
      ["SET application_name = 'mine';"],
      ["SET NAMES 'utf8';"],
      [''],
      ['RESET ALL;'],
    ].entries()) {
      await client.query(before + retitle(index) + after)
      expect(await app.titles(1), before).toBe(`${index}`)
    }
    expect([await app.isHit(OF_PROJECT, 2), warnings]).toEqual([true, []])

    await client.query("SET client_encoding = 'LATIN1'")
    await client.query(`BEGIN; ${retitle('new')}`)
    expect(await app.isHit(OF_PROJECT, 1)).toBe(false)
    await client.query('COMMIT')
    expect([await app.titles(1), warnings]).toEqual(['new', [expect.stringContaining('PG_UNMARKED')]])
  })

  test('no client is shown the notices, and its own still arrive', async () => {
    const { client, other } = await start()
    for (const each of [client, other]) {
      const heard = collectNotices(each)
      await each.query(`${retitle('new')}; DO $$ BEGIN RAISE INFO 'mine'; END $$`)
      expect(heard).toEqual(['mine'])
    }
  })

  test('a row that moves to another partition', async () => {
    const { app, client, other } = await start(`${TABLES}
      CREATE TABLE events (id int, owner int) PARTITION BY LIST (id); CREATE INDEX ON events (id); CREATE INDEX ON events (owner);
      CREATE TABLE one PARTITION OF events FOR VALUES IN (1); CREATE TABLE two PARTITION OF events FOR VALUES IN (2);
      CREATE PROCEDURE move(target int) LANGUAGE sql AS 'MERGE INTO events USING (SELECT) s ON true WHEN MATCHED THEN UPDATE SET id = target';
      INSERT INTO events VALUES (1, 7)`)
    const queries = [
      'TABLE events',
      'TABLE two',
      'SELECT * FROM events WHERE id = 2',
      'SELECT * FROM events WHERE owner = 7',
    ]
    for (const statement of [
      'MERGE INTO events USING (SELECT) s ON true WHEN MATCHED THEN UPDATE SET id = 2',
      'CALL move(1)',
      'UPDATE events SET id = 2',
    ]) {
      for (const query of queries) await app.prime(query)
      await client.query(statement)
      for (const text of queries)
        expect(await app.read(text), statement).toEqual((await other.query({ text, rowMode: 'array' })).rows)
    }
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
    const { app, url, client } = await start()
    const second = await startApp(url)
    for (const project of [1, 2]) await second.prime(OF_PROJECT, project)
    await client.query(retitle('new'))
    await app.tracker.sync()
    await second.tracker.sync()
    expect([await second.titles(1), await second.isHit(OF_PROJECT, 2)]).toEqual(['new', true])
  })

  test('two databases on one cache each have their writes and migrations seen, through either pg', async () => {
    const first = await start()
    const { url, other } = await createDatabase()
    const second = await startApp(url, { cache: first.app.cache })
    const query = 'SELECT * FROM issues WHERE id = 1'
    const stray = await connect(url, first.app.tracker.pg)
    for (const [client, statement] of [
      [other, retitle('new')],
      [other, 'ALTER TABLE issues ADD done int'],
      [stray, retitle('newer')],
      [stray, 'ALTER TABLE issues DROP done'],
    ]) {
      await second.prime(query)
      await client.query(statement)
      await first.other.query(retitle('elsewhere'))
      await first.app.tracker.sync()
      await second.tracker.sync()
      expect(await second.read(query), statement).toEqual((await other.query({ text: query, rowMode: 'array' })).rows)
      expect(await first.app.titles(1)).toBe('elsewhere')
    }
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
})
