import { execFileSync, spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { createCache } from '@wrap/cache'
import { removalSql, setupSql, trackPostgres } from '@wrap/pg'
import pg from 'pg'
import { describe, expect, test } from 'vitest'
import { program } from '../../cache/test/support/postgres.js'
import {
  changeUrl,
  connect,
  count,
  OF_PROJECT,
  skipPostgres,
  startApp,
  TABLES,
  usePostgres,
} from './support/database.js'

const command = (...args) =>
  spawnSync(process.execPath, [fileURLToPath(new URL('../dist/command.js', import.meta.url)), ...args], {
    encoding: 'utf8',
  })

test('the command prints the SQL, or what is wrong', () => {
  expect(command('setup', '--schema', 'a', '--schema', 'b', '--table', 'c').stdout).toBe(
    setupSql({ schemas: ['a', 'b'], tables: ['c'] }),
  )
  expect(command('remove').stdout).toBe(removalSql())
  expect(command('install')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining("'install' is no command"),
  })
})

test('wrong options are named', async () => {
  const [cache, connection] = [createCache(), 'unused']
  expect(() => setupSql({ tables: 'issues' })).toThrow('tables must be a list')
  expect(() => setupSql({ schema: ['a'] })).toThrow("'schema' is no option")
  await expect(trackPostgres({ connection })).rejects.toThrow('cache must be a cache')
  await expect(trackPostgres({ cache, connection: undefined })).rejects.toThrow('connection must be a URL')
  await expect(trackPostgres({ cache, connection: new pg.Pool() })).rejects.toThrow('opens its own')
  await expect(trackPostgres({ cache, connection, poll: 0 })).rejects.toThrow('poll must be from')
})

describe.skipIf(skipPostgres)('the setup', () => {
  const createDatabase = usePostgres()
  const dump = (url) =>
    execFileSync(program('pg_dump'), ['--schema-only', url], { encoding: 'utf8' }).replace(/^\\(un)?restrict.*/gm, '')

  test('runs in psql, changes nothing the second time, and is removed without a trace', async () => {
    const { url, other } = await createDatabase(TABLES, '')
    const before = dump(url)
    await expect(startApp(url)).rejects.toMatchObject({
      code: 'PG_SETUP',
      message: expect.stringContaining('wrap-pg setup'),
    })
    execFileSync(program('psql'), ['-v', 'ON_ERROR_STOP=1', url], { input: setupSql(), stdio: 'pipe' })
    const once = dump(url)
    await other.query(setupSql())
    expect(dump(url)).toBe(once)

    const app = await startApp(url)
    await app.prime(OF_PROJECT, 1)
    await other.query(removalSql())
    expect(dump(url)).toBe(before)
    await expect(app.tracker.sync()).rejects.toMatchObject({ code: 'PG_SETUP' })
    expect([await app.isHit(OF_PROJECT, 1), await app.isHit(OF_PROJECT, 1)]).toEqual([false, false])
  })

  test('of another version is refused', async () => {
    const { url } = await createDatabase(
      TABLES,
      setupSql().replace('$$ SELECT 1 $$', () => '$$ SELECT 99 $$'),
    )
    await expect(startApp(url)).rejects.toThrow('has version 99 of the setup')
  })

  test('takes any name as a name', async () => {
    const names = [`a"b'c\\ $$ %s %1$I`, '$body$; DROP TABLE issues; --', 'tags', 'TG_OP', 'to_json', 'größe.x']
    const { url, warnings } = await createDatabase(
      names
        .map(pg.escapeIdentifier)
        .map((name) => `CREATE SCHEMA ${name}; CREATE TABLE ${name}.${name} (${name} text UNIQUE);`)
        .join(''),
      setupSql({ schemas: names, tables: names }),
    )
    const app = await startApp(url)
    for (const name of names.map(pg.escapeIdentifier)) {
      const query = [`SELECT * FROM ${name}.${name} WHERE ${name} = $1`, 'x']
      await app.prime(...query)
      await app.pool.query(`INSERT INTO ${name}.${name} VALUES ('y')`)
      expect(await app.isHit(...query)).toBe(true)
      await app.pool.query(`INSERT INTO ${name}.${name} VALUES ('x')`)
      expect(await app.read(...query)).toEqual([['x']])
    }
    expect(warnings).toEqual([])
  })

  test('tracks only the tables that it is given', async () => {
    const { url, other } = await createDatabase()
    await other.query(setupSql({ tables: ['public.issues'] }))
    const app = await startApp(url)
    await app.prime(OF_PROJECT, 1)
    expect([await app.isHit('TABLE projects'), await app.isHit('TABLE projects')]).toEqual([false, false])
    expect(await count(other, 'wrap_pg.installed()')).toBe(1)
  })

  test('gives a role no rights, and needs two grants for a tracker', async () => {
    const { url, other } = await createDatabase(`${TABLES} CREATE ROLE guest LOGIN; GRANT DELETE ON projects TO guest`)
    const asGuest = changeUrl(url, { username: 'guest' })
    const guest = await connect({ connectionString: asGuest, application_name: 'wrap:0' })
    const heard = []
    guest.on('notice', ({ message }) => heard.push(JSON.parse(message).tags))
    await guest.query('DELETE FROM projects')
    expect(new Set(heard)).toEqual(new Set([null]))

    const { message } = await startApp(asGuest).catch((error) => error)
    await other.query(message.match(/GRANT.*the_role/)[0].replaceAll('the_role', 'guest'))
    await other.query('GRANT SELECT ON issues TO guest')
    await (await startApp(asGuest)).prime(OF_PROJECT, 1)
    for (const statement of [
      'TABLE wrap_pg.outbox',
      'SELECT wrap_pg.refresh()',
      "SELECT wrap_pg.emit('', NULL, 0, '')",
    ])
      await expect(guest.query(statement)).rejects.toThrow('permission denied')
    const unfixed =
      "pg_proc WHERE pronamespace = 'wrap_pg'::regnamespace AND (proconfig[1] LIKE 'search_path=%') IS NOT TRUE"
    expect(await count(other, unfixed)).toBe(0)
  })

  test('works without a superuser, if migrations end with a refresh', async () => {
    const { url, other } = await createDatabase('CREATE ROLE owner LOGIN; GRANT ALL ON SCHEMA public TO owner', '')
    await other.query(`GRANT CREATE ON DATABASE ${other.database} TO owner`)
    const asOwner = changeUrl(url, { username: 'owner' })
    const owner = await connect(asOwner)
    const heard = []
    owner.on('notice', ({ severity, message }) => severity === 'WARNING' && heard.push(message))
    await owner.query(TABLES + setupSql())
    expect(heard).toEqual([expect.stringContaining('end each migration with SELECT wrap_pg.refresh()')])
    await expect(other.query(setupSql())).rejects.toThrow('belongs to owner')

    const app = await startApp(asOwner)
    await app.prime('SELECT title FROM issues WHERE id = 1')
    // The triggers still name the old column, and must neither fail the write nor miss it.
    await app.pool.query("ALTER TABLE issues RENAME project_id TO project; UPDATE issues SET title = 'new'")
    expect(await app.read('SELECT title FROM issues WHERE id = 1')).toEqual([['new']])
    await app.pool.query('CREATE TABLE notes ()')
    expect([await app.isHit('TABLE notes'), await app.isHit('TABLE notes')]).toEqual([false, false])
    await app.pool.query('SELECT wrap_pg.refresh()')
    await app.prime('TABLE notes')
  })

  test('follows migrations', async () => {
    const { url, other, warnings } = await createDatabase(`${TABLES}
      CREATE VIEW shown AS SELECT title FROM issues WHERE id = 1;
      CREATE TABLE events (id int PRIMARY KEY) PARTITION BY RANGE (id); CREATE TABLE loose (id int PRIMARY KEY);
      INSERT INTO loose VALUES (1)`)
    const app = await startApp(url)
    for (const [query, ...statements] of [
      ['TABLE issues', 'ALTER TABLE issues ADD done int'],
      ['TABLE projects', 'ALTER TABLE projects ALTER name TYPE text USING upper(name)'],
      ['TABLE shown', 'CREATE OR REPLACE VIEW shown AS SELECT name AS title FROM projects'],
      ['TABLE shown', "UPDATE projects SET name = 'new'"],
      ['TABLE events', 'ALTER TABLE events ATTACH PARTITION loose FOR VALUES FROM (0) TO (10)'],
      ['TABLE events', 'INSERT INTO loose VALUES (2)'],
      ['TABLE events', 'DROP TABLE loose'],
      ['TABLE issues', 'CREATE INDEX CONCURRENTLY ON issues (done)', 'UPDATE issues SET done = 1'],
      ['SELECT id FROM issues WHERE done = 1', 'ALTER TABLE issues DISABLE TRIGGER USER'],
      ['SELECT id FROM issues WHERE done = 1', 'UPDATE issues SET done = 2 WHERE id = 1'],
    ]) {
      await app.prime(query)
      for (const statement of statements) await other.query(statement)
      await app.tracker.sync()
      expect(await app.read(query), statements[0]).toEqual((await other.query({ text: query, rowMode: 'array' })).rows)
    }

    await other.query('CREATE TEMP TABLE scratch (id serial PRIMARY KEY); DROP TABLE scratch')
    await app.tracker.sync()
    expect(await app.isHit('SELECT id FROM issues WHERE done = 1')).toBe(true)
    expect(warnings).toEqual([])
    expect(await count(other, "pg_proc WHERE proname LIKE 'track\\_%'")).toBe(3)
  })

  test("a write is read back even if no poll has seen another program's migration", async () => {
    const { url, other } = await createDatabase()
    const app = await startApp(url)
    await app.pool.query('UPDATE issues SET title = title')
    await app.prime(OF_PROJECT, 1)
    await other.query('ALTER TABLE issues DROP CONSTRAINT issues_project_id_fkey')
    await app.pool.query("UPDATE issues SET title = 'new'")
    expect(await app.titles(1)).toBe('new')
  })

  test('triggers do not change under an open writer, and the migration does not fail for it', async () => {
    const { url, other } = await createDatabase()
    const query = "SELECT id FROM issues WHERE title = 'new'"
    await other.query('DROP EVENT TRIGGER wrap_pg_ddl; CREATE INDEX ON issues (title); CREATE TABLE doomed ()')
    const [app, writer] = [await startApp(url), await connect(url)]
    await writer.query("BEGIN; UPDATE issues SET title = 'new' WHERE id = 1")
    const heard = []
    other.on('notice', ({ message }) => heard.push(message))
    // The other event trigger now finds the index.
    await other.query('DROP TABLE doomed')
    expect(heard).toEqual([expect.stringContaining('left the triggers of public.issues as they were')])
    await app.tracker.sync()
    await app.prime(query)
    await writer.query('COMMIT')
    await app.tracker.sync()
    expect(await app.read(query)).toEqual([[1]])
  })
})
