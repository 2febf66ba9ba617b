import { setupSql } from '@wrap/pg'
import { describe, expect, test } from 'vitest'
import { until } from '../../cache/test/support/servers.js'
import {
  collectNotices,
  connect,
  count,
  createOwned,
  OF_PROJECT,
  retitle,
  skipPostgres,
  startApp,
  TABLES,
  usePostgres,
} from './support/database.js'

const SCHEMA = `${TABLES}
  CREATE TABLE bystander (id int PRIMARY KEY);
  CREATE VIEW shown AS SELECT title FROM issues WHERE id = 1;
  CREATE VIEW outer_view AS TABLE shown;
  CREATE TABLE events (id int PRIMARY KEY) PARTITION BY RANGE (id); CREATE TABLE loose (id int PRIMARY KEY);
  INSERT INTO loose VALUES (1);
  CREATE TYPE mood AS ENUM ('good'); CREATE TABLE moods AS SELECT 'good'::mood;
  CREATE FUNCTION factor() RETURNS int IMMUTABLE RETURN 2;`

describe.skipIf(skipPostgres)('after DDL, with no superuser and no refresh', () => {
  const createDatabase = usePostgres()

  async function start(options) {
    const database = await createOwned(createDatabase, SCHEMA + setupSql())
    const app = await startApp(database.asOwner, options)
    const outcome = (rows) => rows.catch(({ code }) => code)
    return {
      ...database,
      app,
      async expectTruth(text, hint) {
        const truth = database.owner.query({ text, rowMode: 'array' }).then(({ rows }) => rows)
        const [cached, rows] = await Promise.all([app.read(text), truth].map(outcome))
        expect(cached, hint).toEqual(rows)
      },
    }
  }

  test.for(['another program', 'tracker.pg'])('by %s, only the entries that read what changed end', async (who) => {
    const { app, owner, warnings, expectTruth } = await start()
    await app.prime('TABLE bystander')
    for (const [query, ...statements] of [
      ['TABLE issues', 'ALTER TABLE issues ADD done int'],
      ['TABLE projects', 'ALTER TABLE projects ALTER name TYPE text USING upper(name)'],
      ['TABLE outer_view', 'CREATE OR REPLACE VIEW shown AS SELECT name AS title FROM projects'],
      ['TABLE outer_view', "UPDATE projects SET name = 'new'"],
      ['TABLE events', 'ALTER TABLE events ATTACH PARTITION loose FOR VALUES FROM (0) TO (10)'],
      ['TABLE events', 'INSERT INTO loose VALUES (2)'],
      ['TABLE events', 'ALTER TABLE events DETACH PARTITION loose'],
      ['TABLE loose', 'ALTER TABLE loose RENAME TO old; CREATE TABLE loose (id int)'],
      ['TABLE old', 'DROP TABLE old'],
      ['TABLE issues', 'CREATE INDEX CONCURRENTLY ON issues (done)', 'UPDATE issues SET done = 1'],
      [
        'SELECT id FROM issues WHERE done = 1',
        'ALTER TABLE issues DISABLE TRIGGER USER',
        'UPDATE issues SET done = id',
      ],
      [
        'SELECT id FROM issues WHERE done = 1',
        'ALTER TABLE issues DISABLE TRIGGER USER; UPDATE issues SET done = 3 - done; ALTER TABLE issues ENABLE TRIGGER USER',
      ],
      ['SELECT id FROM issues WHERE done = 1', 'UPDATE issues SET done = 1'],
      // The triggers still name the old column, and must neither fail the write nor miss it.
      ['SELECT title FROM issues WHERE id = 1', `ALTER TABLE issues RENAME project_id TO project; ${retitle('new')}`],
      ['TABLE issues', 'DO $$ BEGIN ALTER TABLE issues DROP done; END $$'],
      [
        'TABLE loose',
        'CREATE SCHEMA AUTHORIZATION current_user CREATE TABLE loose (); INSERT INTO loose DEFAULT VALUES',
      ],
    ]) {
      await app.prime(query)
      for (const statement of statements) await (who === 'tracker.pg' ? app.pool : owner).query(statement)
      if (who !== 'tracker.pg') await app.tracker.sync()
      await expectTruth(query, statements[0])
      expect(await app.isHit('TABLE bystander'), statements[0]).toBe(true)
    }
    expect(warnings.filter((text) => !/old is temporary or unknown|loose is not tracked/.test(text))).toEqual([])
  })

  test('on what any query may use, no old result is served', async () => {
    const { app, owner, other, role, expectTruth } = await start()
    await other.query(`CREATE ROLE readers; CREATE TABLE shared (); GRANT SELECT ON shared TO readers; GRANT readers TO ${role};
      SELECT wrap_pg.refresh()`)
    for (const [query, statement, client = owner] of [
      ['TABLE moods', "ALTER TYPE mood RENAME VALUE 'good' TO 'fine'"],
      ['SELECT factor()', 'CREATE OR REPLACE FUNCTION factor() RETURNS int IMMUTABLE RETURN 3'],
      [
        'SELECT upper(name::varchar) FROM projects',
        "CREATE FUNCTION upper(varchar) RETURNS text IMMUTABLE RETURN 'mine'",
      ],
      ['TABLE shared', `REVOKE readers FROM ${role}`, other],
      ['TABLE moods', 'REVOKE SELECT ON moods FROM current_user'],
      ['TABLE public.issues', 'ALTER SCHEMA public RENAME TO private'],
    ]) {
      await app.prime(query)
      await client.query(statement)
      await app.tracker.sync()
      await expectTruth(query, statement)
    }
  })

  test('on temporary tables, or that only adds, nothing ends', async () => {
    const { app, owner } = await start()
    await app.prime(OF_PROJECT, 1)
    await owner.query(`CREATE TEMP TABLE scratch (id serial PRIMARY KEY, note text); CREATE TABLE notes (id serial);
      CREATE TYPE size AS ENUM ('s'); CREATE FUNCTION one() RETURNS int RETURN 1; ANALYZE issues`)
    await app.tracker.sync()
    expect(await app.isHit(OF_PROJECT, 1)).toBe(true)
  })

  test('polls find it, and a new table is tracked with no warning', async () => {
    const { app, owner, warnings } = await start({ poll: '10ms' })
    await app.prime('TABLE projects')
    await owner.query('ALTER TABLE projects ADD open bool; CREATE TABLE notes (id int PRIMARY KEY)')
    await until('the table is tracked', () => app.isStored('TABLE notes'))
    await owner.query('INSERT INTO notes VALUES (1); ALTER TABLE projects DROP name')
    await until(
      'both are seen',
      async () => `${await app.read('TABLE notes')} ${(await app.read('TABLE projects'))[0]}` === '1 1,',
    )
    await owner.query('DROP TABLE notes, moods, loose, events, bystander')
    await until(
      'their functions are gone',
      async () => (await count(owner, "pg_proc WHERE proname LIKE 'report\\_%'")) === 2,
    )
    expect(warnings).toEqual([])
  })

  test("a write is read back even if no poll has seen another program's migration", async () => {
    const { app, owner } = await start()
    await app.prime(OF_PROJECT, 1)
    await owner.query('ALTER TABLE issues DROP CONSTRAINT issues_project_id_fkey; SELECT wrap_pg.refresh()')
    await app.pool.query(retitle('new'))
    expect(await app.titles(1)).toBe('new')
  })

  test('triggers do not change under an open writer, and no migration fails for that', async () => {
    const { app, owner, asOwner, warnings } = await start()
    const query = "SELECT id FROM issues WHERE title = 'new'"
    await owner.query('CREATE INDEX ON issues (title)')
    const writer = await connect(asOwner)
    await writer.query(`BEGIN; ${retitle('new')}`)
    const heard = collectNotices(owner)
    await owner.query('SELECT wrap_pg.refresh()')
    expect(heard).toEqual([expect.stringContaining('left 1 table(s) to the trackers, such as public.issues')])
    await app.tracker.sync()
    expect(await app.isStored(query)).toBe(false)
    await writer.query('COMMIT')
    await app.tracker.sync()
    expect([await app.read(query), await app.isHit(query), warnings]).toEqual([[[1]], true, []])
  })

  test('a DETACH CONCURRENTLY that timed out has already hidden the rows', async () => {
    const { app, asOwner } = await start()
    await app.pool.query('ALTER TABLE events ATTACH PARTITION loose FOR VALUES FROM (0) TO (10)')
    await app.prime('TABLE events')
    const [reader, migrator] = [await connect(asOwner), await connect(asOwner, app.tracker.pg)]
    await reader.query('BEGIN; TABLE events')
    await migrator.query("SET lock_timeout = '50ms'")
    await expect(migrator.query('ALTER TABLE events DETACH PARTITION loose CONCURRENTLY')).rejects.toThrow('timeout')
    expect(await app.read('TABLE events')).toEqual([])
    await reader.query('COMMIT')
    await migrator.query('ALTER TABLE events DETACH PARTITION loose FINALIZE')
    for (const query of ['TABLE events', 'TABLE loose']) await app.prime(query)
  })
})
