import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { removalSql, setupSql } from '@wrap/pg'
import { describe, expect, onTestFinished, test } from 'vitest'
import { until } from '../../../cache/test/support/servers.js'
import {
  changeUrl,
  connect,
  createOwned,
  OF_PROJECT,
  psql,
  retitle,
  runProgram,
  schemaOf,
  skipPostgres,
  startApp,
  TABLES,
  usePostgres,
} from '../support/database.js'

const EMPTY_TABLES = TABLES.replace(/INSERT.*/g, '')

describe.skipIf(skipPostgres)('backups of a tracked database', () => {
  const createDatabase = usePostgres()
  const dump = (url, ...options) => runProgram('pg_dump', [...options, url])
  const restore = (url, archive, ...options) => runProgram('pg_restore', [...options, '--dbname', url], archive)

  /** One whose log has rows. */
  async function createUsed(database) {
    const app = await startApp(database.url)
    await app.pool.query(retitle('dumped'))
    return { ...database, app }
  }

  async function expectTracking(app, client) {
    await app.tracker.sync()
    expect(await app.titles(1)).toBe('dumped')
    for (const project of [1, 2]) await app.prime(OF_PROJECT, project)
    await client.query("INSERT INTO issues VALUES (3, 1, 'new')")
    await app.tracker.sync()
    expect([await app.titles(1), await app.isHit(OF_PROJECT, 2)]).toEqual(['dumped,new', true])
  }

  test('the same migrations give the same schema dump', async () => {
    const dumps = []
    for (const order of ['early', 'late']) {
      const { url, other } = await createDatabase(order === 'late' ? `CREATE TABLE gone (); ${TABLES}` : TABLES)
      await other.query(
        'DROP TABLE IF EXISTS gone; CREATE TABLE notes (id int PRIMARY KEY); CREATE INDEX ON issues (title)',
      )
      await (order === 'late' ? startApp(url) : other.query('SELECT wrap_pg.refresh()'))
      dumps.push(await schemaOf(url))
    }
    expect(dumps[0]).toBe(dumps[1])
  })

  test.for([[[]], [['--disable-triggers']], [['--inserts']]])(
    'a --data-only dump loads into a migrated database, with %j',
    async ([options]) => {
      const source = await createUsed(await createDatabase())
      const { url, other } = await createDatabase(EMPTY_TABLES)
      const app = await startApp(url)
      await app.prime(OF_PROJECT, 1)
      await psql(url, await dump(source.url, '--data-only', ...options))
      await expectTracking(app, other)
    },
  )

  test.for([[['--clean']], [['--clean', '--if-exists', '--single-transaction']]])(
    'pg_restore %j puts production onto a staging whose tracker keeps running',
    async ([options]) => {
      const production = await createUsed(await createDatabase())
      const { url, other } = await createDatabase()
      const app = await startApp(url, { poll: '1ms' })
      app.cache.on('error', () => {})
      await app.prime(OF_PROJECT, 1)
      await restore(url, await dump(production.url, '--format=custom'), ...options)
      await until('it is served', async () => (await app.titles(1)) === 'dumped' && app.isHit(OF_PROJECT, 1))
      await app.tracker.close()
      await expectTracking(await startApp(url), other)
    },
  )

  test("a backup role's dump restores over a database with a newer table, once the setup is removed", async () => {
    const { url, other } = await createUsed(await createDatabase())
    await other.query('CREATE ROLE backup LOGIN IN ROLE pg_read_all_data')
    const archive = await dump(changeUrl(url, { username: 'backup' }), '--format=custom')
    await other.query('CREATE TABLE newer (id int); SELECT wrap_pg.refresh()')
    await other.query(removalSql())
    await restore(url, archive, '--clean', '--if-exists', '--single-transaction')
    await expectTracking(await startApp(url), other)
  })

  test('rows that a restore has lost are not served', async () => {
    const { url, other, app } = await createUsed(await createDatabase())
    const script = await dump(url, '--clean')
    await app.pool.query(retitle('lost'))
    await app.prime(OF_PROJECT, 1)
    await psql(url, script)
    await expectTracking(app, other)
  })

  test('nor are those of a database that was swapped for its copy', async () => {
    const { url, other, app } = await createUsed(await createDatabase())
    const [name, admin] = [other.database, await connect(changeUrl(url, { pathname: 'postgres' }))]
    const evict = () =>
      admin.query(`SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}'`)
    await evict()
    await admin.query(`CREATE DATABASE copy_of_${name} TEMPLATE ${name}`)
    await app.pool.query(retitle('lost'))
    await app.prime(OF_PROJECT, 1)
    await evict()
    await admin.query(`ALTER DATABASE ${name} RENAME TO old_${name}; ALTER DATABASE copy_of_${name} RENAME TO ${name}`)
    await expectTracking(app, await connect(url))
  })

  test("after a superuser's setup, the owner dumps, and an ordinary role restores", async () => {
    const source = await createOwned(createDatabase)
    await source.other.query(setupSql())
    await createUsed(source)
    const archive = await dump(source.asOwner, '--format=custom')
    await restore(source.asOwner, archive, '--clean')
    const target = await createOwned(createDatabase, '')
    await restore(target.asOwner, archive, '--no-owner')
    await expectTracking(await startApp(target.asOwner), target.owner)
  })

  test('one schema restores with wrap_pg beside it, and one table where the setup is', async () => {
    const source = await createUsed(await createDatabase())
    const { url, other } = await createDatabase('DROP SCHEMA public', '')
    await psql(url, await dump(source.url, '--schema=public', '--schema=wrap_pg'))
    const app = await startApp(url)
    await app.pool.query(retitle('lost'))
    await app.prime(OF_PROJECT, 1)
    await restore(url, await dump(source.url, '--format=custom', '--table=issues'), '--clean', '--single-transaction')
    await expectTracking(app, other)
  })

  test('without wrap_pg, a backup restores once its list leaves the triggers out', async () => {
    const folder = mkdtempSync(`${tmpdir()}/wrap-list-`)
    onTestFinished(() => rmSync(folder, { recursive: true }))
    const archive = await dump(
      (await createUsed(await createDatabase())).url,
      '--format=custom',
      '--exclude-schema=wrap_pg',
    )
    const list = `${await runProgram('pg_restore', ['--list'], archive)}`.replace(/.* wrap_pg_.*/g, '')
    writeFileSync(`${folder}/list`, list)
    const { url, other } = await createDatabase('', '')
    await restore(url, archive, '--use-list', `${folder}/list`)
    await other.query(setupSql())
    await expectTracking(await startApp(url), other)
  })
})
