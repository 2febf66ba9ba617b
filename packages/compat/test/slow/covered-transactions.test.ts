import { AsyncResource } from 'node:async_hooks'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest'
import { startPostgres } from '../../../cache/test/support/postgres.ts'
import { gate } from '../../../core/test/support/gate.ts'
import { docExamples } from '../support/doc-examples.ts'
import { run } from '../support/run.ts'
import { createFolder, esbuild, project, tsconfig, typescript } from './support/outside.ts'

const require = createRequire(join(project, 'package.json'))
const { Cache, configureCache } = require('@wrap/cache')
const { configure } = require('@wrap/core')
const { Client } = require('pg')

/** Their peers come from the tools. They are not among those, since Prisma's install script downloads an engine. */
const LIBRARIES = {
  '@nestjs-cls/transactional': '3.3.0',
  '@nestjs-cls/transactional-adapter-prisma': '1.4.1',
  '@prisma/adapter-pg': '7.10.1',
  '@prisma/client': '7.10.1',
  'nestjs-cls': '6.3.1',
  prisma: '7.10.1',
  'typeorm-transactional': '0.5.0',
}
/** Each module of the manual, by words that only it has. */
const RECIPES = {
  prisma: 'function coverPrisma',
  'nestjs-cls': 'function coverAdapter',
  'typeorm-transactional': 'EntityManager.prototype',
  'after-commit': 'function afterCommit',
}
const APPLICATIONS = ['prisma', 'nestjs-cls', 'typeorm-transactional']
const ROLLBACK = new Error('rolled back')

let postgres
let admin
let folder
const load = (name) => import(join(folder.path, 'node_modules/built', `${name}.mjs`))

beforeAll(async () => {
  postgres = await startPostgres()
  process.env.DATABASE_URL = postgres.url
  admin = new Client(postgres.url)
  await admin.connect()
  await admin.query('CREATE TABLE users (id int PRIMARY KEY, name text)')

  folder = createFolder('covered', { 'package.json': { type: 'module', dependencies: LIBRARIES } })
  for (const [name, words] of Object.entries(RECIPES))
    folder.write(`src/${name}-recipe.ts`, docExamples().find(({ code }) => code.includes(words)).code)
  await folder.run('npm', 'install', '--no-audit', '--no-fund', '--ignore-scripts', '--legacy-peer-deps')
  // Generating needs no engine, and so Prisma is told that it has one.
  const env = { CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: '/bin/true' }
  await run(['node_modules/.bin/prisma', 'generate', '--schema=src/schema.prisma'], { cwd: folder.path, env })
  const entries = [...APPLICATIONS, 'after-commit-recipe'].map((name) => `src/${name}.ts`)
  const flags = '--bundle --packages=external --platform=node --format=esm --out-extension:.js=.mjs'.split(' ')
  // In node_modules, so that Node loads them and not Vitest.
  await folder.run(...esbuild, ...entries, ...flags, '--outdir=node_modules/built')
})
afterAll(async () => {
  await admin.end()
  await postgres.dispose()
})

test('the recipes fit the libraries’ own types', async () => {
  const options = { noEmit: true, declaration: false, skipLibCheck: true, exactOptionalPropertyTypes: false }
  folder.write('tsconfig.json', tsconfig(APPLICATIONS, { ...options, types: ['node'] }))
  expect(await folder.run(...typescript('7'))).toBe('')
})

describe.each(APPLICATIONS)('an application on %s, with no @AroundTransaction', (library) => {
  let layer
  let users
  let warnings
  /** Calls as another request or a worker would. */
  const elsewhere = AsyncResource.bind((work) => work())
  const rolledBack = (open, work) =>
    expect(open(() => work().then(() => Promise.reject(ROLLBACK)))).rejects.toBe(ROLLBACK)

  beforeAll(async () => {
    layer = await load(library)
  })
  afterAll(() => layer.close())

  beforeEach(async () => {
    await admin.query("TRUNCATE users; INSERT INTO users VALUES (1, 'old'), (2, 'old')")
    configureCache()
    warnings = []
    configure({ onWarning: ({ code }) => warnings.push(code) })
    class Users {
      @Cache({ key: 'user:{id}' }) async get(id) {
        return layer.select(id)
      }
      @Cache({ invalidates: ['user:{id}'] }) async rename(id, name, afterwards) {
        await layer.update(id, name)
        await afterwards?.()
      }
      @Cache({ invalidates: ['user:{id}'] }) renameLazily(id, name) {
        return layer.update(id, name)
      }
    }
    users = new Users()
  })
  afterEach(() => expect(warnings).toEqual([]))

  test('a transaction reads its own write, and after a rollback nobody does', async () => {
    await rolledBack(layer.transaction, async () => {
      await users.rename(1, 'X')
      expect(await users.get(1)).toBe('X')
    })
    expect(await users.get(1)).toBe('old')
  })

  test.each(['directly', 'in a savepoint'])(
    'a row that is read before the commit of a write %s is not served after',
    async (how) => {
      await layer.transaction(async () => {
        const rename = () => users.rename(1, 'new')
        await (how === 'directly' ? rename() : layer.savepoint(rename))
        expect(await elsewhere(() => users.get(1))).toBe('old')
      })
      expect(await users.get(1)).toBe('new')
    },
  )

  test('an independent transaction invalidates at its own commit', async () => {
    await users.get(2)
    await rolledBack(layer.transaction, async () => {
      await layer.independent(() => users.rename(2, 'new'))
      expect(await elsewhere(() => users.get(2))).toBe('new')
      await users.rename(1, 'X')
      await users.get(1)
    })
    expect([await users.get(1), await users.get(2)]).toEqual(['old', 'new'])
  })

  test('a transaction whose connection the server ends leaves nothing behind', async () => {
    const cutOff = layer.transaction(async () => {
      await users.rename(1, 'X')
      await users.get(1)
      await admin.query(
        "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE state = 'idle in transaction'",
      )
    })
    await expect(cutOff).rejects.toThrow()
    expect(await users.get(1)).toBe('old')
  })

  if (library === 'prisma')
    test('a write that returns Prisma’s query invalidates when that is awaited', async () => {
      await users.get(1)
      await users.renameLazily(1, 'new')
      expect(await users.get(1)).toBe('new')
    })

  if (library === 'typeorm-transactional')
    describe('a job', () => {
      let seen
      const enqueue = async (id) => seen.push(await elsewhere(() => users.get(id)))
      /** The mistake first, so that the test shows that the job does come before the invalidation. */
      async function enqueueBothWays() {
        await enqueue(1)
        await (await load('after-commit-recipe')).afterCommit(1, enqueue)
      }
      beforeEach(async () => {
        seen = []
        await users.get(1)
      })

      test('that a write enqueues gets the new row by the recipe', async () => {
        await users.rename(1, 'new', enqueueBothWays)
        expect(seen).toEqual(['old', 'new'])
      })

      test('that an after-commit hook enqueues gets the new row by the recipe', async () => {
        layer.source.subscribers.push({ afterTransactionCommit: enqueueBothWays })
        onTestFinished(() => layer.source.subscribers.pop())
        await layer.transaction(() => users.rename(1, 'new'))
        expect(seen).toEqual(['old', 'new'])
      })

      test('from runOnTransactionCommit gets the new row as it is', async () => {
        const done = gate()
        await layer.transaction(async () => {
          layer.runOnTransactionCommit(() => enqueue(1).then(done.open))
          await users.rename(1, 'new')
        })
        await done.promise
        expect(seen).toEqual(['new'])
      })
    })
})
