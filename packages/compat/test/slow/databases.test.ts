import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { startPostgres } from '../../../cache/test/support/postgres.ts'
import { startRedis, until } from '../../../cache/test/support/servers.ts'
import { gate } from '../../../core/test/support/gate.ts'
import { docExamples } from '../support/doc-examples.ts'
import { repository } from '../support/run.ts'
import { createFolder, esbuild, project } from './support/outside.ts'

// The packages from their tarballs, as the recipes find them.
const require = createRequire(join(project, 'package.json'))
const { Cache, CacheEach, CachePut, createCache } = require('@wrap/cache')
const { createRedisCache } = require('@wrap/cache/redis')
const { configure } = require('@wrap/core')
const { Client } = require('pg')

const ROLLBACK = new Error('rolled back')
const fifty = Array.from({ length: 50 }, (_, index) => index + 1)

let postgres
let redis
/** A connection of the test's own, outside the pool. */
let admin
beforeAll(async () => {
  ;[postgres, redis] = await Promise.all([startPostgres(), startRedis()])
  process.env.DATABASE_URL = postgres.url
  admin = new Client(postgres.url)
  await admin.connect()
  await admin.query('CREATE TABLE users (id int PRIMARY KEY, name text)')
})
afterAll(async () => {
  await admin.end()
  await Promise.all([postgres.dispose(), redis.dispose()])
})

const resetUsers = () =>
  admin.query("TRUNCATE users; INSERT INTO users SELECT id, 'old' FROM generate_series(1, 50) id")

/** Blocks the process meanwhile, so that a pool hands out its dead connections before it hears of their end. */
function endConnections() {
  const others = `pid NOT IN (pg_backend_pid(), ${admin.processID}) AND backend_type = 'client backend'`
  execFileSync('psql', [
    postgres.url,
    '-c',
    `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE ${others}`,
  ])
}

/** The recipe for a library as the docs give it, but with a pool of two, and queries that use it. */
async function loadDataLayer(library) {
  const { code } = docExamples().find(
    ({ title, packages }) => /recipes\/transactions\/(?!cover-)/.test(title) && packages[1] === library,
  )
  expect(code).toContain(': 10 }')
  const folder = createFolder(undefined, {
    'recipe.ts': code.replace(': 10 }', ': 2 }'),
    'queries.ts': readFileSync(join(repository, `packages/compat/fixtures/databases/${library}.ts`), 'utf8'),
  })
  // In node_modules, so that Node loads it and not Vitest.
  const outfile = join(project, 'node_modules', `queries-by-${library}.mjs`)
  await folder.run(
    ...esbuild,
    'queries.ts',
    '--bundle',
    '--packages=external',
    '--platform=node',
    '--format=esm',
    `--outfile=${outfile}`,
  )
  return import(outfile)
}

describe.each(['pg', 'drizzle-orm', 'kysely', 'typeorm'])('%s', (library) => {
  let layer
  beforeAll(async () => {
    layer = await loadDataLayer(library)
  })
  afterAll(() => layer.close())

  describe('under failure', () => {
    const nameOf = async (id) => (await layer.select([id]))[0].name
    beforeEach(resetUsers)

    test('nested work that swallows an SQL error fails, and its transaction goes on', async () => {
      await layer.transaction(async () => {
        await layer.update(1, 'kept')
        const nested = layer.transaction(async () => {
          await layer.update(2, 'undone')
          await layer.divideByZero().catch(() => {})
        })
        await expect(nested).rejects.toThrow()
        await layer.update(3, 'after')
      })
      expect(await Promise.all([1, 2, 3].map(nameOf))).toEqual(['kept', 'old', 'after'])
    })

    if (library === 'pg')
      test('a transaction that swallows an SQL error does not seem to commit', async () => {
        await expect(layer.transaction(() => layer.divideByZero().catch(() => {}))).rejects.toThrow('aborted')
      })

    test.each([
      ['is idle', async () => endConnections()],
      ['is about to begin', () => endConnections() ?? expect(layer.transaction(() => nameOf(1))).rejects.toThrow()],
      ['is in a transaction', () => cutOff(layer.transaction)],
      ['is in a savepoint', () => cutOff((work) => layer.transaction(() => layer.transaction(work)))],
    ])('the process and its pool outlive a connection that %s when the server ends it', async (_, fail) => {
      const log = vi.spyOn(console, 'error').mockImplementation(() => {})
      onTestFinished(() => log.mockRestore())
      // As often as the pool has connections.
      for (const name of ['first', 'second']) {
        await layer.transaction(() => layer.update(1, name))
        await fail()
        await until('the pool has recovered', () => layer.select([1]).then(Boolean, () => false))
        expect(await nameOf(1)).toBe(name)
      }
    })
    function cutOff(transaction) {
      const work = () =>
        users
          .rename(1, 'X')
          .then(() => nameOf(1))
          .then(endConnections)
      return expect(transaction(work)).rejects.toThrow()
    }

    if (library === 'pg')
      test('a connection that cannot roll back does not return to the pool', async () => {
        const failing = layer.transaction(async () => {
          await layer.update(1, 'X')
          // As when a query_timeout ends the wait for it.
          vi.spyOn(layer.db(), 'query').mockRejectedValueOnce(new Error('Query read timeout'))
          throw ROLLBACK
        })
        await expect(failing).rejects.toBe(ROLLBACK)
        expect(await Promise.all([1, 1].map(nameOf))).toEqual(['old', 'old'])
      })
  })

  describe.each(['in process', 'on Redis'])('with a cache %s', (kind) => {
    let cache
    let users
    let queries
    let warnings

    function open(options) {
      const settings = { classes: layer.classes, timeout: '20s', ...options }
      const opened = kind === 'in process' ? createCache(settings) : createRedisCache(redis.url, settings)
      onTestFinished(() => opened.close())
      return opened
    }

    function select(ids) {
      queries.push(ids)
      return layer.select(ids)
    }
    const selectOne = async (id) => (await select([id]))[0] ?? null

    beforeEach(async () => {
      await resetUsers()
      await redis.cli('FLUSHALL')
      ;[cache, queries, warnings] = [open(), [], []]
      configure({ onWarning: ({ code }) => warnings.push(code) })
      // A call that waits for another's load waits for good, and fails the test.
      const entry = { cache, key: 'user:{id}', ttl: '1h', maxWait: Infinity }

      class Users {
        @Cache(entry) async get(id) {
          return selectOne(id)
        }
        @CacheEach({ ...entry, key: 'user:{ids[*]}', by: 'id' }) async list(ids) {
          return select(ids)
        }
        @Cache({ cache, invalidates: ['user:{id}'] }) async rename(id, name) {
          await layer.update(id, name)
        }
        @CachePut(entry) async save(id, name) {
          return layer.update(id, name)
        }
        @Cache({ ...entry, invalidates: ['user:{id}'] }) async saveAndInvalidate(id, name) {
          return layer.update(id, name)
        }
        @Cache({ ...entry, key: 'hardy:{id}', staleIfError: '1h', retryAfter: '1m' }) async hardy(id) {
          return selectOne(id)
        }
      }
      users = new Users()
    })
    afterEach(() => {
      vi.useRealTimers()
      expect(warnings).toEqual([])
    })

    const namesOf = async (...ids) => (await users.list(ids)).map(({ name }) => name)
    const nameOf = async (id) => (await users.get(id)).name
    const committedNames = async (...ids) =>
      (await admin.query('SELECT name FROM users WHERE id = ANY($1) ORDER BY id', [ids])).rows.map(({ name }) => name)
    const rolledBack = (work) =>
      expect(layer.transaction(() => work().then(() => Promise.reject(ROLLBACK)))).rejects.toBe(ROLLBACK)

    test.each(['rename', 'save'])('a transaction reads its own %s, and after a rollback nobody does', async (write) => {
      await users.get(1)
      await rolledBack(async () => {
        await users[write](1, 'X')
        await users[write](2, 'X')
        expect([await nameOf(1), await nameOf(2), await namesOf(1, 2)]).toEqual(['X', 'X', ['X', 'X']])
      })
      expect([await nameOf(1), await namesOf(1, 2)]).toEqual(['old', ['old', 'old']])
    })

    test.each(['rename', 'save'])(
      'a row that is read between a %s and its commit is not served after',
      async (write) => {
        const [written, commit] = [gate(), gate()]
        const transaction = layer.transaction(() =>
          users[write](1, 'new')
            .then(written.open)
            .then(() => commit.promise),
        )
        await written.promise
        expect([await nameOf(1), await nameOf(1), queries.length]).toEqual(['old', 'old', 1])
        commit.open()
        await transaction
        expect(await nameOf(1)).toBe('new')
      },
    )

    test('two transactions that fill the pool do not wait for a load that needs a connection', async () => {
      const [go, begun] = [gate(), [gate(), gate()]]
      const reads = [() => nameOf(1), () => namesOf(1)]
      const transactions = reads.map((read, index) =>
        layer.transaction(() => begun[index].open() ?? go.promise.then(read)),
      )
      await Promise.all(begun.map(({ promise }) => promise))
      const outside = nameOf(1)
      await until('the load has asked for a connection', () => queries.length === 1)
      go.open()
      expect(await Promise.all([...transactions, outside])).toEqual(['old', ['old'], 'old'])
    })

    test('savepoints, kept and rolled back, invalidate when the outermost transaction ends', async () => {
      await users.list([1, 2, 3, 4])
      const [done, commit] = [gate(), gate()]
      const transaction = layer.transaction(async () => {
        await layer.transaction(() => users.save(1, 'kept'))
        await rolledBack(async () => {
          await users.save(2, 'undone')
          await layer.transaction(() => users.rename(3, 'undone with its parent'))
          expect(await namesOf(2, 3)).toEqual(['undone', 'undone with its parent'])
        })
        await users.rename(4, 'after')
        done.open(await namesOf(1, 2, 3, 4))
        await commit.promise
      })
      const expected = ['kept', 'old', 'old', 'after']
      expect(await Promise.race([done.promise, transaction])).toEqual(expected)
      expect([await namesOf(1, 2, 3, 4), cache.stats().invalidations]).toEqual([Array(4).fill('old'), 0])
      commit.open()
      await transaction
      expect([await namesOf(1, 2, 3, 4), await committedNames(1, 2, 3, 4)]).toEqual([expected, expected])
    })

    test('a savepoint that was kept is undone with its transaction', async () => {
      await rolledBack(() => layer.transaction(() => users.save(1, 'X')).then(() => users.get(1)))
      expect([await nameOf(1), await committedNames(1)]).toEqual(['old', ['old']])
    })

    test('work that outlives its transaction cannot cache the row of the next one on that connection', async () => {
      const [go, late] = [gate(), []]
      await layer.transaction(async () => void late.push(go.promise.then(() => users.get(1))))
      await rolledBack(async () => {
        await users.rename(1, 'X')
        go.open()
        await expect(late[0]).rejects.toThrow()
      })
      expect(await nameOf(1)).toBe('old')
    })

    test('@CachePut writes each time and is read back with no query, and so does @Cache with invalidates', async () => {
      for (const name of ['first', 'second']) {
        const saved = await users.save(1, name)
        expect([await users.get(1), await committedNames(1), queries]).toStrictEqual([saved, [name], []])
      }
      await users.saveAndInvalidate(1, 'third')
      expect([await committedNames(1), await nameOf(1), queries]).toEqual([['third'], 'third', []])
    })

    test('fifty rows take one query, then none, and after a write one for that row', async () => {
      const rows = await users.list(fifty.toReversed())
      expect(rows.map(({ id }) => id)).toEqual(fifty.toReversed())
      expect(await Promise.all(fifty.map((id) => users.get(id)))).toStrictEqual(rows.toReversed())
      await users.rename(7, 'new')
      expect([(await namesOf(...fifty))[6], queries]).toEqual(['new', [fifty.toReversed(), [7]]])
    })

    test('a new version is not served the old shape, and the old one’s writes still reach it', async () => {
      const next = kind === 'in process' ? { cache, version: 2 } : { cache: open({ version: 2 }) }
      class NextUsers {
        @Cache({ ...next, key: 'user:{id}' }) async get(id) {
          return { displayName: (await selectOne(id)).name }
        }
      }
      expect([await nameOf(1), await new NextUsers().get(1), await nameOf(1)]).toEqual([
        'old',
        { displayName: 'old' },
        'old',
      ])
      await users.rename(1, 'new')
      expect(await new NextUsers().get(1)).toEqual({ displayName: 'new' })
    })

    test('100 calls ask a failing database once', async () => {
      vi.useFakeTimers({ toFake: ['Date'] })
      await users.hardy(1)
      vi.advanceTimersByTime(3_600_000)
      await admin.query('ALTER TABLE users RENAME TO away')
      onTestFinished(() => admin.query('ALTER TABLE away RENAME TO users'))
      for (let call = 0; call < 100; call++) expect((await users.hardy(1)).name).toBe('old')
      expect([queries.length, warnings.splice(0)]).toEqual([2, ['REFRESH_FAILED']])
    })
  })
})
