import { removalSql, setupSql } from '@wrap/pg'
import { describe, expect, test } from 'vitest'
import { until } from '../../cache/test/support/servers.js'
import {
  changeUrl,
  connect,
  count,
  OF_PROJECT,
  retitle,
  skipPostgres,
  startApp,
  TABLES,
  untilBlocked,
  usePostgres,
} from './support/database.js'

describe.skipIf(skipPostgres)('what other programs get from a tracked database', () => {
  const createDatabase = usePostgres()

  test('lastval() is their own, also for an ordinary role', async () => {
    const { url, other } = await createDatabase(`CREATE TABLE orders (id int GENERATED ALWAYS AS IDENTITY (START 500));
      CREATE ROLE clerk LOGIN; GRANT INSERT ON orders TO clerk; GRANT USAGE ON orders_id_seq TO clerk`)
    const app = await startApp(url)
    const ids = []
    for (const client of [other, await connect(changeUrl(url, { username: 'clerk' })), app.pool])
      ids.push((await client.query('INSERT INTO orders DEFAULT VALUES; SELECT lastval()::int'))[1].rows[0].lastval)
    expect([ids, await count(other, 'wrap_pg.log')]).toEqual([[500, 501, 502], 3])
  })

  test.for([
    ['insert', (n) => `INSERT INTO projects VALUES (${n + 10})`],
    ['create a table', (n) => `CREATE TABLE made_${n} (id int PRIMARY KEY); INSERT INTO made_${n} VALUES (1)`],
  ])('serializable transactions that each %s all commit', async ([, statement]) => {
    const { url } = await createDatabase()
    const [app, ...clients] = [await startApp(url), await connect(url), await connect(url)]
    for (const client of clients) await client.query('BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT')
    for (let n = 0; n < 4; n++) {
      await clients[n % 2].query(statement(n))
      await app.tracker.sync()
    }
    for (const client of clients) expect((await client.query('COMMIT')).command).toBe('COMMIT')
  })

  test('a foreign key, a generated column and a trigger that returns nothing work as they did', async () => {
    const { url, other } = await createDatabase(`${TABLES}
      CREATE TABLE odd (id int PRIMARY KEY, terms int UNIQUE, heard int GENERATED ALWAYS AS (id * 2) STORED UNIQUE);
      CREATE FUNCTION skip() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
      CREATE TRIGGER skip BEFORE INSERT ON odd FOR EACH ROW WHEN (new.id < 0) EXECUTE FUNCTION skip()`)
    const app = await startApp(url)
    await app.prime('SELECT id FROM odd WHERE heard = 2')
    expect((await other.query('INSERT INTO odd VALUES (1, 1), (-1, 2) RETURNING id')).rows).toEqual([{ id: 1 }])
    await app.tracker.sync()
    expect(await app.read('SELECT id FROM odd WHERE heard = 2')).toEqual([[1]])
  })

  test('their DDL runs nothing of the setup', async () => {
    const { url, other } = await createDatabase()
    await startApp(url)
    await other.query("BEGIN; SET LOCAL track_functions = 'all'")
    await other.query('ALTER TABLE issues ADD done int UNIQUE; CREATE TABLE notes (); DROP TABLE notes')
    expect(await count(other, 'pg_stat_xact_user_functions')).toBe(0)
    await other.query(retitle('new'))
    expect(await count(other, 'pg_stat_xact_user_functions')).toBeGreaterThan(0)
  })

  test.for(['projects', 'issues'])('the setup is in no deadlock with a transaction that has %s', async (first) => {
    const { url, other } = await createDatabase(TABLES, '')
    const [writer, watcher] = [await connect(url), await connect(url)]
    await writer.query(`SET deadlock_timeout = '10ms'; BEGIN; UPDATE ${first} SET id = id`)
    const setup = other.query(setupSql())
    const isAtWork = () => count(watcher, "pg_locks WHERE mode = 'ShareRowExclusiveLock'")
    await Promise.race([setup, until('it has the other table', isAtWork).catch(() => {})])
    await writer.query(`UPDATE projects SET name = 'new'; ${retitle('new')}`)
    await setup
    expect((await writer.query('COMMIT')).command).toBe('COMMIT')
    const app = await startApp(url)
    for (const query of [[OF_PROJECT, 1], ['TABLE projects']]) await app.prime(...query)
  })

  test.for(['projects', 'issues'])('nor is its removal, with one that has %s', async (first) => {
    const { url, other } = await createDatabase()
    const [writer, watcher] = [await connect(url), await connect(url)]
    await writer.query(`BEGIN; UPDATE ${first} SET id = id`)
    const removal = other.query(removalSql())
    await untilBlocked(watcher)
    await writer.query(`UPDATE projects SET name = 'new'; ${retitle('new')}; COMMIT`)
    await removal
    expect(await count(other, "pg_namespace WHERE nspname = 'wrap_pg'")).toBe(0)
  })
})
