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
const BLOGS = ['prisma', 'drizzle', 'typeorm']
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
    CREATE TABLE users (id int PRIMARY KEY, name text);
    CREATE TABLE posts (id int PRIMARY KEY, slug text UNIQUE, author_id int REFERENCES users);
    CREATE TABLE _likes ("A" int REFERENCES posts, "B" int REFERENCES users, PRIMARY KEY ("A", "B"));
    ${setupSql()}`)

  folder = createFolder('orms', { 'package.json': { type: 'module', dependencies } })
  // Prisma's scripts would download an engine, which generating does not need.
  await folder.run('npm', 'install', '--no-audit', '--no-fund', '--ignore-scripts', '--legacy-peer-deps')
  // An application has one pg, and the adapter takes a pool from another for options.
  await folder.run('rm', '-r', 'node_modules/pg')
  const env = { CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: '/bin/true' }
  await run(['node_modules/.bin/prisma', 'generate', '--schema=src/schema.prisma'], { cwd: folder.path, env })
  const options = { types: ['node'], skipLibCheck: true, declaration: false, exactOptionalPropertyTypes: false }
  const blogs = ['main', ...BLOGS].map((name) => `blog-${name}`)
  folder.write(
    'tsconfig.json',
    tsconfig(['main', 'tenants', 'lazy-writes', 'bare-prisma', ...LIBRARIES, ...blogs], options),
  )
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

const rename = (id, name) => `UPDATE users SET name = '${name}' WHERE id = ${id}`
const likesBy = (where, ...more) => [
  ['likes', where],
  ['', '1: sent'],
  ['INSERT INTO _likes VALUES (2, 3)', '1: hit'],
  ["INSERT INTO users VALUES (9, 'stranger')", '1: hit'],
  ['INSERT INTO _likes VALUES (1, 4)', '2: sent'],
  ...more,
]
/** Each has its call, and then writes with how the call must be answered after each. */
const BLOG_READS = {
  'a post by id, with the count of its likes': likesBy({ id: 1 }),
  'a post by slug, with the count of its likes': likesBy(
    { slug: 'one' },
    ["UPDATE posts SET slug = 'old' WHERE id = 1", 'undefined: sent'],
    ["UPDATE posts SET slug = 'one' WHERE id = 3", '0: sent'],
    ['INSERT INTO _likes VALUES (3, 1)', '1: sent'],
  ),
  "a post's fans": [
    ['fans', 1],
    ['', 'u3: sent'],
    [`${rename(4, 'four')}; ${rename(1, 'one')}`, 'u3: hit'],
    ['INSERT INTO _likes VALUES (1, 4)', 'u3,four: sent'],
    [rename(4, 'new'), 'u3,new: sent'],
  ],
  "a post's author": [
    ['author', 1],
    ['', 'u1: sent'],
    [rename(2, 'two'), 'u1: hit'],
    ['UPDATE posts SET author_id = 2 WHERE id = 1', 'two: sent'],
    [rename(1, 'one'), 'two: hit'],
    [rename(2, 'new'), 'new: sent'],
  ],
  'a method with two queries': [
    ['nameAndSlug', 1, 2],
    ['', 'u1 two: sent 2'],
    [rename(1, 'new'), 'new two: sent 1'],
    ["UPDATE posts SET slug = 'moved' WHERE id = 2", 'new moved: sent 1'],
  ],
  'a transaction of a count and a page': [
    ['page', 2],
    ['', '2 two: sent'],
    ["UPDATE posts SET slug = 'other' WHERE id = 1", '2 two: hit'],
    ["INSERT INTO posts VALUES (4, 'four', 2)", '3 two: sent'],
    ["UPDATE posts SET slug = 'moved' WHERE id = 2", '3 moved: sent'],
  ],
}

describe.each(BLOGS)('through %s, only a write that matters ends', (library) => {
  test.each(Object.entries(BLOG_READS))('%s', async (_, [call, ...steps]) => {
    await admin.query(`TRUNCATE users CASCADE; INSERT INTO users SELECT n, 'u' || n FROM generate_series(1, 4) n;
      INSERT INTO posts VALUES (1, 'one', 1), (2, 'two', 2), (3, 'three', 2); INSERT INTO _likes VALUES (1, 3)`)
    const script = JSON.stringify(steps.map(([write]) => [write, ...call]))
    const command = [process.execPath, 'out/blog-main.js', library, postgres.url, script]
    const { stdout, stderr } = await attempt(command, { cwd: folder.path })
    expect(stderr).toBe('')
    expect(stdout.trim().split('\n')).toEqual(steps.map(([, answer]) => expect.stringMatching(`^${answer}`)))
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
