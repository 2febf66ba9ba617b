import { createCache } from '@wrap/cache'
import { createTracker, setupSql } from '@wrap/pg'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { until } from '../../cache/test/support/servers.js'
import { collectEvents } from '../../cache/test/support/subject.js'
import { connect, OF_PROJECT, retitle, skipPostgres, startApp, TABLES, usePostgres } from './support/database.js'

describe.skipIf(skipPostgres)('a tracker that cannot see', () => {
  const createDatabase = usePostgres()

  /** While a lock on the log's epoch is held, polls fail and writes go on. */
  async function blockPolls(url) {
    const blocker = await connect(url)
    await blocker.query('BEGIN; LOCK wrap_pg.epoch')
    return () => blocker.query('ROLLBACK')
  }

  function letTimePass(milliseconds) {
    const now = Date.now() + milliseconds
    vi.useFakeTimers({ toFake: ['Date'], now })
    onTestFinished(() => void vi.useRealTimers())
  }

  test('serves until maxLag, then neither serves nor stores, and reports each outage once', async () => {
    const { url, other } = await createDatabase()
    const app = await startApp(url, { poll: '10ms', maxLag: '1h' })
    const errors = collectEvents(app.cache, 'error')
    const state = () => app.tracker.health().state
    await app.cache.set('untracked', 1)

    for (const [outage, title] of ['x', 'y'].entries()) {
      for (const project of [1, 2]) await app.prime(OF_PROJECT, project)
      const unblock = await blockPolls(url)
      await other.query(retitle(title))
      await expect(app.tracker.sync()).rejects.toMatchObject({ code: 'PG_UNAVAILABLE' })
      await expect(app.tracker.sync()).rejects.toThrow('lock timeout')
      expect([state(), await app.isHit(OF_PROJECT, 2)]).toEqual(['behind', true])

      letTimePass(3_600_001)
      expect([state(), app.tracker.health().lag > 3_600_000]).toEqual(['blind', true])
      expect([await app.titles(1), await app.isStored(OF_PROJECT, 2)]).toEqual([title, false])
      expect(await app.cache.peek('untracked')).toEqual({ value: 1 })
      expect(errors.map(({ code }) => code)).toEqual(Array(outage + 1).fill('PG_UNAVAILABLE'))

      await unblock()
      await until('it sees again', () => state() === 'current')
      expect([await app.titles(1), await app.isHit(OF_PROJECT, 2)]).toEqual([title, true])
    }
  })

  test('still lets staleIfError cover a load that fails', async () => {
    const { url } = await createDatabase()
    const { cache, pool, tracker } = await startApp(url)
    cache.on('error', () => {})
    const read = (text, options) => cache.remember('key', async () => (await pool.query(text)).rowCount, options)
    await read('TABLE issues', { ttl: '1d', staleIfError: '1d' })
    letTimePass(4 * 3_600_000)
    expect([tracker.health().state, await read('SELEC', { ttl: '1d', staleIfError: '1d' })]).toEqual(['blind', 2])
    await expect(read('SELEC', { ttl: '1d' })).rejects.toThrow('syntax error')
  })

  test('has no old result served after DDL of its own, which it could not look at', async () => {
    const { url } = await createDatabase()
    const app = await startApp(url)
    app.cache.on('error', () => {})
    await app.prime('TABLE projects')
    await blockPolls(url)
    await app.pool.query('ALTER TABLE projects DROP name')
    expect(await app.read('TABLE projects')).toEqual([[1], [2]])
  })

  test('because it is closed, has nothing served that a later tracker could not vouch for', async () => {
    const { url, other } = await createDatabase()
    const app = await startApp(url)
    await app.prime(OF_PROJECT, 1)
    await app.tracker.close()
    await other.query(retitle('new'))
    expect([app.tracker.health().state, await app.titles(1), await app.isHit(OF_PROJECT, 1)]).toEqual([
      'blind',
      'new',
      false,
    ])
    await expect(app.tracker.sync()).rejects.toThrow('the tracker is closed')

    const next = await startApp((await createDatabase()).url, { cache: app.cache })
    expect(await app.titles(1)).toBe('new')
    await next.prime(OF_PROJECT, 2)
  })

  test('because it is not ready, lets queries work and writes invalidate', async () => {
    const { url } = await createDatabase()
    const cache = createCache()
    cache.on('error', () => {})
    const earlier = await startApp(url, { cache })
    await earlier.prime(OF_PROJECT, 1)
    const unblock = await blockPolls(url)
    const app = await startApp(url, { cache, poll: '10ms', track: createTracker })
    const invalidations = collectEvents(cache, 'invalidate')
    expect([app.tracker.health().state, await app.isHit(OF_PROJECT, 1)]).toEqual(['blind', false])
    await app.pool.query(retitle('new'))
    expect(invalidations[0].tags).toContain('pg:public.issues')
    expect([await app.titles(1), await app.isHit(OF_PROJECT, 1)]).toEqual(['new', false])
    await expect(app.tracker.ready).rejects.toMatchObject({ code: 'PG_UNAVAILABLE' })
    await unblock()
    await until('it is served', () => app.isStored(OF_PROJECT, 1))
  })

  test('because the setup is yet to run, says so and starts once it has', async () => {
    const { url, other } = await createDatabase(TABLES, '')
    const app = await startApp(url, { poll: '10ms', track: createTracker })
    const errors = collectEvents(app.cache, 'error')
    await until('it is reported', () => errors.length)
    await other.query(setupSql())
    await until('it is served', () => app.isStored(OF_PROJECT, 1))
    expect(errors).toMatchObject([{ code: 'PG_SETUP', message: expect.stringContaining('wrap-pg setup') }])
  })

  test("counts none of its own lookups in the cache's statistics", async () => {
    const app = await startApp((await createDatabase()).url, { track: createTracker })
    await app.tracker.ready
    await app.prime(OF_PROJECT, 1)
    await app.tracker.sync()
    expect(app.cache.stats()).toMatchObject({ hits: 1, misses: 1, loads: 1, errors: 0 })
    expect(app.tracker.health().state).toBe('current')
  })
})
