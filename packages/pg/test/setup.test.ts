import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { createCache } from '@wrap/cache'
import { createTracker, removalSql, setupSql, trackPostgres } from '@wrap/pg'
import pg from 'pg'
import { describe, expect, test } from 'vitest'
import {
  changeUrl,
  collectNotices,
  connect,
  count,
  createOwned,
  OF_PROJECT,
  psql,
  retitle,
  schemaOf,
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
  expect(command('setup', '--schema', 'a', '--schema', 'b', '--table', 'c', '--except', 'd').stdout).toBe(
    setupSql({ schemas: ['a', 'b'], tables: ['c'], except: ['d'] }),
  )
  expect(command('setup', '--except', 'a,b, c').stdout).toBe(setupSql({ except: ['a', 'b', 'c'] }))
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
  expect(() => createTracker({ cache, connection, poll: '1s', maxLag: '1s' })).toThrow('maxLag must be longer')
})

describe.skipIf(skipPostgres)('the setup', () => {
  const createDatabase = usePostgres()

  test('runs in psql, changes nothing the second time, and is removed without a trace', async () => {
    const { url, other } = await createDatabase(TABLES, '')
    const before = await schemaOf(url)
    await expect(startApp(url)).rejects.toMatchObject({
      code: 'PG_SETUP',
      message: expect.stringContaining('wrap-pg setup'),
    })
    await psql(url, setupSql())
    const once = await schemaOf(url)
    await other.query(setupSql())
    expect(await schemaOf(url)).toBe(once)

    const app = await startApp(url)
    await app.prime(OF_PROJECT, 1)
    await other.query(removalSql())
    expect(await schemaOf(url)).toBe(before)
    await expect(app.tracker.sync()).rejects.toMatchObject({ code: 'PG_SETUP' })
    expect([await app.isHit(OF_PROJECT, 1), await app.isHit(OF_PROJECT, 1)]).toEqual([false, false])
  })

  test('of another version is refused', async () => {
    const { url } = await createDatabase(
      TABLES,
      setupSql().replace('$$ SELECT 2 $$', () => '$$ SELECT 99 $$'),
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

  test('spells names as reads do, under any settings and whatever words the server reserves', async () => {
    const { url, other } = await createDatabase('CREATE TABLE "user" (json int UNIQUE, "system_user" text UNIQUE)', '')
    await other.query(`SET quote_all_identifiers = on; SET standard_conforming_strings = off; ${setupSql()}`)
    const app = await startApp(url)
    const queries = ['"json" = 1', `"system_user" = 'x'`].map((condition) => `SELECT 1 FROM "user" WHERE ${condition}`)
    for (const query of queries) await app.prime(query)
    expect((await app.explain(queries[0])).dependsOn.tags).toContain('pg:public.user.json=1')
    await other.query(`INSERT INTO "user" VALUES (1, 'x')`)
    await app.tracker.sync()
    for (const query of queries) expect(await app.read(query)).toEqual([[1]])
  })

  test.for([{ tables: ['public.issues'] }, { except: ['projects'] }])(
    'leaves a table alone with %j',
    async (options) => {
      const { url, other, warnings } = await createDatabase()
      const app = await startApp(url)
      await app.prime('TABLE projects')
      await other.query(setupSql(options))
      await app.tracker.sync()
      await app.prime(OF_PROJECT, 1)
      expect([await app.isHit('TABLE projects'), await app.isHit('TABLE projects')]).toEqual([false, false])
      expect(await count(other, "pg_trigger WHERE tgrelid = 'projects'::regclass AND NOT tgisinternal")).toBe(0)
      expect(warnings).toEqual([expect.stringContaining('public.projects is not tracked')])
    },
  )

  test('warns of each name that it does not find', async () => {
    const { other } = await createDatabase()
    const notices = collectNotices(other)
    await other.query(setupSql({ schemas: ['public', 'shop'], tables: ['public.issues', 'isues'], except: ['log'] }))
    expect(notices.flatMap((text) => /found no (.*?)\./.exec(text)?.[1] ?? [])).toEqual([
      'schema shop',
      'table isues',
      'table log',
    ])
  })

  test('gives a role no rights, and needs two grants for a tracker', async () => {
    const { url, other } = await createDatabase(`${TABLES} CREATE ROLE guest LOGIN; GRANT DELETE ON projects TO guest`)
    const asGuest = changeUrl(url, { username: 'guest' })
    const guest = await connect(asGuest)
    const heard = collectNotices(guest)
    await guest.query("SET client_encoding = 'UNICODE'; DELETE FROM projects")
    expect(new Set(heard.map((notice) => JSON.parse(notice).terms))).toEqual(new Set([null]))

    const { message } = await startApp(asGuest).catch((error) => error)
    await other.query(message.match(/GRANT.*the_role/)[0].replaceAll('the_role', 'guest'))
    await other.query('CREATE TABLE notes (); GRANT SELECT ON issues, notes TO guest')
    const app = await startApp(asGuest)
    await app.prime(OF_PROJECT, 1)
    await app.prime('TABLE notes')
    for (const statement of ['TABLE wrap_pg.log', 'SELECT wrap_pg.refresh()', "SELECT wrap_pg.report('', '', NULL, 0)"])
      await expect(guest.query(statement)).rejects.toThrow('permission denied')
    const unfixed = `pg_proc WHERE pronamespace = 'wrap_pg'::regnamespace AND has_function_privilege('guest', oid, 'EXECUTE')
      AND (proconfig[1] LIKE 'search_path=%') IS NOT TRUE`
    expect(await count(other, unfixed)).toBe(0)
  })

  test.for(['the owner', 'a superuser'])('by %s belongs to the owner, who can run it again', async (who) => {
    const { other, owner, asOwner, role } = await createOwned(createDatabase)
    const heard = [owner, other].map(collectNotices)
    await (who === 'the owner' ? owner : other).query(setupSql())
    for (const [catalog, column] of [
      ['pg_proc', 'pro'],
      ['pg_class', 'rel'],
    ]) {
      const strays = `${column}namespace = 'wrap_pg'::regnamespace AND ${column}owner <> '${role}'::regrole`
      expect(await count(other, `${catalog} WHERE ${strays}`)).toBe(0)
    }
    for (const client of [owner, other]) await client.query(setupSql())
    expect([heard, await count(other, 'pg_event_trigger')]).toEqual([[[], []], 0])

    const app = await startApp(asOwner)
    await app.prime(OF_PROJECT, 1)
    await owner.query(retitle('new'))
    await app.tracker.sync()
    expect(await app.titles(1)).toBe('new')
  })

  test('does not run over a schema of its name that a stranger made', async () => {
    const { other } = await createDatabase(
      `${TABLES} CREATE ROLE stranger; CREATE SCHEMA wrap_pg AUTHORIZATION stranger`,
      '',
    )
    await expect(other.query(setupSql())).rejects.toThrow('belongs to stranger')
  })
})
