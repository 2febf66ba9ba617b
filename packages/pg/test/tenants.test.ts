import { AsyncLocalStorage } from 'node:async_hooks'
import { createCache } from '@wrap/cache'
import { setupSql } from '@wrap/pg'
import { describe, expect, test } from 'vitest'
import { connect, skipPostgres, startApp, usePostgres } from './support/database.js'

const schemaOf = (name) =>
  `CREATE SCHEMA ${name}; CREATE TABLE ${name}.notes (id int PRIMARY KEY, text text); INSERT INTO ${name}.notes VALUES (1, '${name}');`
const NOTE = 'SELECT text FROM notes WHERE id = 1'

/** How an application points a connection at its tenant. Each gives what runs in the load. */
const WAYS = {
  'an option of the connection': async (open, tenant) => {
    const client = await open({ options: `-c search_path=${tenant},public` })
    return () => client.query(NOTE)
  },
  'SET on a shared connection': async (open, tenant, shared) => {
    await shared.query(`SET search_path = ${tenant}`)
    return () => shared.query(NOTE)
  },
  'set_config on a shared connection': async (open, tenant, shared) => {
    await shared.query("SELECT set_config('search_path', $1, false)", [tenant])
    return () => shared.query(NOTE)
  },
  'SET LOCAL in the load': async (open, tenant, shared) => async () => {
    await shared.query('BEGIN')
    await shared.query(`SET LOCAL search_path TO "${tenant}"`)
    return shared.query(NOTE).finally(() => shared.query('COMMIT'))
  },
}

describe.skipIf(skipPostgres)('with a schema for each tenant', () => {
  const createDatabase = usePostgres()

  async function start(way, specify = (tenant) => ({ tenant, user: 7 })) {
    const { url, warnings } = await createDatabase(
      schemaOf('north') + schemaOf('south'),
      setupSql({ schemas: ['north', 'south', 'east'] }),
    )
    const current = new AsyncLocalStorage()
    const cache = createCache(specify ? { keySpecifier: () => specify(current.getStore()) } : {})
    const { tracker, pool } = await startApp(url, { cache })
    const open = (options) => connect({ connectionString: url, ...options }, tracker.pg)
    const shared = await open()
    async function read(tenant, path = tenant) {
      const query = await WAYS[way](open, path, shared)
      let how = 'hit'
      const text = await current.run(tenant, () =>
        cache.remember('note', async () => {
          how = 'ran'
          return (await query()).rows[0]?.text
        }),
      )
      return `${text} ${how}`
    }
    return { read, pool, warnings }
  }

  test.for(Object.keys(WAYS))('by %s, each has its own entries, which only its writes end', async (way) => {
    const { read, pool, warnings } = await start(way)
    expect([await read('north'), await read('south'), await read('north')]).toEqual([
      'north ran',
      'south ran',
      'north hit',
    ])
    await pool.query("UPDATE south.notes SET text = 'new'")
    expect([await read('north'), await read('south'), warnings]).toEqual(['north hit', 'new ran', []])
  })

  test.for([
    ['no keySpecifier', null],
    ['one that leaves the tenant out', () => 'user 7'],
    ['one that names one tenant for all', () => 'east'],
  ])('with %s nothing is stored, since a hit could not tell the path', async ([, specify]) => {
    const { read, warnings } = await start('SET on a shared connection', specify)
    expect([await read('north'), await read('south'), await read('north')]).toEqual([
      'north ran',
      'south ran',
      'north ran',
    ])
    expect(warnings).toEqual([expect.stringContaining("Have the cache's keySpecifier give the schema's name")])
  })

  test('a load that sets its own path needs one, also while no other schema has the table', async () => {
    const { read, pool } = await start('SET LOCAL in the load', null)
    await pool.query('DROP TABLE south.notes')
    expect(await read('north')).toBe('north ran')
    await expect(read('south')).rejects.toThrow('relation "notes" does not exist')
  })

  test("a connection that is on another tenant's path stores nothing", async () => {
    const { read } = await start('SET on a shared connection')
    expect([await read('north', 'south'), await read('north')]).toEqual(['south ran', 'north ran'])
  })

  test('a schema that appears earlier on the path takes over', async () => {
    const { read, pool } = await start('an option of the connection')
    expect([await read('north', 'east,north'), await read('north', 'east,north')]).toEqual(['north ran', 'north hit'])
    await pool.query(schemaOf('east'))
    expect(await read('north', 'east,north')).toBe('east ran')
  })
})
