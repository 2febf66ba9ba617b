import { AsyncResource } from 'node:async_hooks'
import { describe, expect, test, vi } from 'vitest'
import { collectSent, connect, OF_PROJECT, retitle, skipPostgres, startApp, usePostgres } from './support/database.js'

const NAME = 'SELECT name FROM projects WHERE id = 1'
const REPEATABLE = {
  BEGIN: ['', 'BEGIN ISOLATION LEVEL REPEATABLE READ'],
  'SET TRANSACTION': ['', 'START TRANSACTION', 'SET TRANSACTION ISOLATION LEVEL REPEATABLE READ'],
  'a text with a query': ['', 'BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1'],
  "the session's default": ["SET default_transaction_isolation = 'repeatable read'", 'BEGIN'],
  SERIALIZABLE: ['', 'begin isolation level serializable read only'],
}

describe.skipIf(skipPostgres)('a transaction in a load', () => {
  const createDatabase = usePostgres()

  async function start(setting, ...begin) {
    const { url, warnings } = await createDatabase()
    const app = await startApp(url)
    const client = await connect(url, app.tracker.pg)
    await client.query(setting)
    const between = vi.fn()
    const outside = new AsyncResource('outside')
    const read = (end = 'COMMIT') =>
      app.cache.remember('key', async () => {
        for (const text of begin) await client.query(text)
        const { name } = (await client.query(NAME)).rows[0]
        await outside.runInAsyncScope(between)
        const { title } = (await client.query(OF_PROJECT, [1])).rows[0]
        await client.query(end)
        return `${name} ${title}`
      })
    return { ...app, app, client, warnings, between, read }
  }

  test.for(['COMMIT', 'ROLLBACK'])('that only reads is stored after %s, and follows each query', async (end) => {
    const { read, pool, between, warnings } = await start('', 'BEGIN')
    const sent = collectSent(/^SELECT (name|title)/)
    expect([await read(end), await read(end), between.mock.calls.length]).toEqual(['one a', 'one a', 1])
    await pool.query(retitle('b'))
    expect(await read(end)).toBe('one b')
    await pool.query("UPDATE projects SET name = 'uno'")
    expect([await read(end), sent.length, warnings]).toEqual(['uno b', 4, []])
  })

  test.for(Object.keys(REPEATABLE))('shows one moment by %s, and is not stored once that is past', async (way) => {
    const { app, read, pool, between, warnings } = await start(...REPEATABLE[way])
    // Another load then keeps the newer answer of the same query.
    between.mockImplementationOnce(() => pool.query(retitle('b')).then(() => app.titles(1)))
    expect([await read(), await read(), await read()]).toEqual(['one a', 'one b', 'one b'])
    expect([between.mock.calls.length, warnings]).toEqual([2, []])
  })

  test('that writes, is left open or is used by other code is not stored', async () => {
    const { cache, client, read, between } = await start('', 'BEGIN')
    const isStored = async (end) => {
      await read(end)
      await client.query('ROLLBACK')
      return (await cache.peek('key')) !== undefined
    }
    expect(await isStored(`${retitle('b')}; ROLLBACK`)).toBe(false)
    expect(await isStored('')).toBe(false)
    between.mockImplementationOnce(() => client.query(retitle('never')))
    expect(await isStored('ROLLBACK')).toBe(false)
    expect([await isStored('COMMIT'), await read()]).toEqual([true, 'one a'])
  })

  test('whose COMMIT fails leaves the next load on its connection its own tags', async () => {
    const { cache, client, pool, warnings } = await start(
      'ALTER TABLE issues ALTER CONSTRAINT issues_project_id_fkey INITIALLY DEFERRED',
    )
    const outside = new AsyncResource('outside')
    const read = () => cache.remember('name', async () => (await client.query(NAME)).rows[0].name)
    for (const name of 'abcde') {
      let reading
      await cache.remember(name, async () => {
        await client.query('BEGIN')
        await client.query('UPDATE issues SET project_id = 9')
        reading = await new Promise((resolve) => client.query('COMMIT', () => resolve([outside.runInAsyncScope(read)])))
      })
      await reading[0]
      expect(await cache.peek('name')).toBeDefined()
      await pool.query('UPDATE projects SET name = $1', [name])
      expect(await read()).toBe(name)
      await cache.invalidate('name')
    }
    expect(warnings).toEqual([expect.stringContaining('it is no SELECT')])
  })

  test('reads its own write, and fails once it is aborted, whatever is kept', async () => {
    const { app, cache, client } = await start('')
    await app.titles(1)
    const after = (statement) =>
      cache.remember(statement, async () => {
        await client.query('BEGIN')
        await client.query(statement).catch(() => {})
        return client.query(OF_PROJECT, [1]).finally(() => client.query('ROLLBACK'))
      })
    await expect(after('SELECT 1 / 0')).rejects.toThrow('current transaction is aborted')
    expect((await after(retitle('mine'))).rows).toEqual([{ title: 'mine' }])
    expect(await app.titles(1)).toBe('a')
  })
})
