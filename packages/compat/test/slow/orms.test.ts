import { createRequire } from 'node:module'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { startPostgres } from '../../../cache/test/support/postgres.ts'
import { startRedis } from '../../../cache/test/support/servers.ts'
import { attempt, run } from '../support/run.ts'
import { createFolder, project, tsconfig, typescript } from './support/outside.ts'

const require = createRequire(join(project, 'package.json'))
const { setupSql } = require('@wrap/pg')
const { Client } = require('pg')

const LIBRARIES = ['drizzle', 'kysely', 'typeorm', 'sequelize', 'knex', 'prisma']
/** The others are among the tools. */
const dependencies = { '@prisma/adapter-pg': '7.10.1', '@prisma/client': '7.10.1', knex: '3.3.0', prisma: '7.10.1' }

let postgres
let admin
let folder
beforeAll(async () => {
  postgres = await startPostgres()
  admin = new Client(postgres.url)
  await admin.connect()
  await admin.query(`CREATE TABLE projects (id int PRIMARY KEY, name text);
    CREATE TABLE issues (id int PRIMARY KEY, project_id int REFERENCES projects ON DELETE CASCADE, title text);
    ${setupSql()}`)

  folder = createFolder('orms', { 'package.json': { type: 'module', dependencies } })
  // Prisma's scripts would download an engine, which generating does not need.
  await folder.run('npm', 'install', '--no-audit', '--no-fund', '--ignore-scripts', '--legacy-peer-deps')
  // An application has one pg, and the adapter takes a pool from another for options.
  await folder.run('rm', '-r', 'node_modules/pg')
  const env = { CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: '/bin/true' }
  await run(['node_modules/.bin/prisma', 'generate', '--schema=src/schema.prisma'], { cwd: folder.path, env })
  const options = { types: ['node'], skipLibCheck: true, declaration: false, exactOptionalPropertyTypes: false }
  folder.write('tsconfig.json', tsconfig(['main', 'tenants', 'lazy-writes', 'bare-prisma', ...LIBRARIES], options))
  await folder.run(...typescript('7'))
})
afterAll(async () => {
  await admin.end()
  await postgres.dispose()
})

test.each(LIBRARIES)('through %s, a write reloads what it changed and nothing else', async (library) => {
  await admin.query("DELETE FROM projects; INSERT INTO projects SELECT generate_series(0, 9), 'p'")
  expect(await attempt([process.execPath, 'out/main.js', library, postgres.url], { cwd: folder.path })).toEqual({
    stdout: `first: p p p p p p p p p p; ran 0123456789
again: p p p p p p p p p p; ran none
inserted: p p p pi pi p p p p p; ran 34
renamed: p p p pi pi q q p p p; ran 56
removed: p p p - pi q q p p p; ran 3
`,
    stderr: '',
    failure: undefined,
  })
})

test('through Prisma without tracker.prisma, no result is stored, and a warning says what to add', async () => {
  await admin.query("DELETE FROM projects; INSERT INTO projects SELECT generate_series(0, 9), 'p'")
  const { stdout, stderr } = await attempt([process.execPath, 'out/main.js', 'bare-prisma', postgres.url], {
    cwd: folder.path,
  })
  expect(stdout).toBe(`first: p p p p p p p p p p; ran 0123456789
again: p p p p p p p p p p; ran 0123456789
inserted: p p p pi pi p p p p p; ran 0123456789
renamed: p p p pi pi q q p p p; ran 0123456789
removed: p p p - pi q q p p p; ran 0123456789
`)
  expect(stderr).toContain('Add .$extends(tracker.prisma)')
})

test.each(['prisma', 'knex'])('a write’s lazy query of %s is not written outside its transaction', async (library) => {
  await admin.query("DELETE FROM projects; INSERT INTO projects VALUES (1, 'old')")
  expect(await folder.run(process.execPath, 'out/lazy-writes.js', library, postgres.url)).toBe(
    'failed old old\ndone new new\n',
  )
})

describe('services on the databases of two tenants, in processes that share a Redis', () => {
  let redis
  beforeAll(async () => {
    redis = await startRedis()
    for (const tenant of ['north', 'south']) {
      await admin.query(`CREATE DATABASE ${tenant}`)
      const client = new Client(new URL(tenant, postgres.url).href)
      await client.connect()
      await client.query(`CREATE TABLE projects AS SELECT 1 id, '${tenant}'::text "name"`)
      await client.end()
    }
  })
  afterAll(() => redis.dispose())
  const processOf =
    (library) =>
    (...tenants) =>
      folder.run(process.execPath, 'out/tenants.js', library, postgres.url, redis.url, library, ...tenants)

  test.each(['pg', 'typeorm', 'prisma'])('on %s', async (library) => {
    const start = processOf(library)
    expect([await start('north'), await start('north')], 'a singleton').toEqual(['north ran', 'north hit'])
    expect(await start('north', 'south')).toBe('north hit, south ran')
    expect(await start('south', 'north')).toBe('south ran, north ran')
    expect(await start('north')).toBe('north ran')
  })

  test('under Nest, a singleton is shared, and two providers of one class are not', async () => {
    const start = processOf('nest')
    expect([await start('north'), await start('north')]).toEqual(['north ran', 'north hit'])
    expect([await start('south', 'north'), await start('north', 'south')]).toEqual([
      'south ran, north ran',
      'north ran, south ran',
    ])
  })

  test('under Nest, one for each request is apart from the first call', async () => {
    const start = processOf('nest, by request')
    expect([await start('north'), await start('south')]).toEqual(['north ran', 'south ran'])
  })
})
