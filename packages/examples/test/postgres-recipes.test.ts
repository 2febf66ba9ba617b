import { readFileSync } from 'node:fs'
import { Test } from '@nestjs/testing'
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics'
import { Cache, createCache } from '@wrap/cache'
import { WrapModule } from '@wrap/cache/nest'
import { createRedisCache } from '@wrap/cache/redis'
import { Tracker } from '@wrap/pg'
import pg from 'pg'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { skipRedis, startRedis, until } from '../../cache/test/support/servers.ts'
import { count, OF_PROJECT, retitle, skipPostgres, startApp, usePostgres } from '../../pg/test/support/database.ts'
import { recordCacheMetrics } from '../src/metrics/record-cache-metrics.ts'
import { DatabaseModule } from '../src/nest/database.module.ts'

const AsyncFunction = (async () => {}).constructor

describe.skipIf(skipPostgres)('with @wrap/pg', () => {
  const createDatabase = usePostgres()

  test.skipIf(skipRedis)('Nest injects the tracker, which outlasts the last write and no more', async () => {
    const [{ url, other, warnings }, redis] = [await createDatabase(), await startRedis()]
    onTestFinished(() => redis.dispose())
    vi.stubEnv('DATABASE_URL', url)
    const open = () => createRedisCache(redis.url, { timeout: '20s' })
    class Issues {
      constructor(pool) {
        this.pool = pool
      }
      @Cache({ ttl: '1h', scope: 'class' }) async title() {
        return (await this.pool.query(OF_PROJECT, [1])).rows[0].title
      }
      async onModuleDestroy() {
        await this.pool.query(retitle('last'))
      }
    }
    const app = await Test.createTestingModule({
      imports: [WrapModule.forRootAsync({ useFactory: open }), DatabaseModule],
      providers: [{ provide: Issues, inject: [pg.Pool], useFactory: (pool) => new Issues(pool) }],
    }).compile()
    await app.init()
    const [issues, tracker, later] = [app.get(Issues), app.get(Tracker), open()]
    onTestFinished(() => later.close())
    const tags = ['pg:public.issues.id=1']
    const isStored = async () => (await later.peek('kept', { tags })) !== undefined
    await later.set('kept', 1, { tags })
    expect([await issues.title(), tracker.health().state, await isStored()]).toEqual(['a', 'current', true])

    await app.close()
    expect([await isStored(), tracker.health().state, warnings]).toEqual([false, 'blind', []])
    const others = 'pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()'
    await until('its connections have ended', async () => (await count(other, others)) === 0)
  })

  test("the manual's recipe starts each test empty, and stores what the test reads", async () => {
    const { url, other, warnings } = await createDatabase()
    const app = await startApp(url)
    const page = readFileSync(new URL('../../../docs/testing.md', import.meta.url), 'utf8')
    const [, code] = /## With `@wrap\/pg`[\s\S]*?```js\n([\s\S]*?)```/.exec(page)
    const beforeEach = vi.fn()
    const modules = {
      vitest: { beforeEach },
      './database.js': app,
      './fixtures.js': { resetDatabase: () => other.query(retitle('a')) },
    }
    await new AsyncFunction('modules', code.replace(/^import (.*) from (.*)$/gm, 'const $1 = modules[$2]'))(modules)
    for (const title of ['first', 'second']) {
      await beforeEach.mock.lastCall[0]()
      expect([await app.cache.peek('untracked'), await app.titles(1), await app.isHit(OF_PROJECT, 1)]).toEqual([
        undefined,
        'a',
        true,
      ])
      await Promise.all([app.pool.query(retitle(title)), app.cache.set('untracked', title)])
      expect(await app.titles(1)).toBe(title)
    }
    expect(warnings).toEqual([])
  })

  test('the metrics count misses by method, and by the table that was written', async () => {
    const { url } = await createDatabase('CREATE TABLE "Odd.one" (id int PRIMARY KEY); CREATE TABLE plain (id int)')
    const { cache, pool } = await startApp(url, { cache: createCache() })
    class Reports {
      @Cache({ cache, ttl: '1h' }) async both() {
        return (await pool.query('SELECT count(*) FROM "Odd.one" odd, plain WHERE odd.id = 1')).rows
      }
    }
    const reader = new (class extends MetricReader {})()
    recordCacheMetrics(cache, new MeterProvider({ readers: [reader] }).getMeter('test'))
    for (const write of [
      '',
      'INSERT INTO "Odd.one" VALUES (1)',
      'INSERT INTO plain VALUES (1)',
      'TRUNCATE plain, "Odd.one"',
    ]) {
      await pool.query(write)
      await new Reports().both()
    }
    const { metrics } = (await reader.collect()).resourceMetrics.scopeMetrics[0]
    const { dataPoints } = metrics.find(({ descriptor }) => descriptor.name === 'cache.misses')
    const method = 'Reports.both'
    expect(dataPoints.map(({ attributes, value }) => [attributes, value])).toEqual([
      [{ method, cause: 'absent' }, 1],
      [{ method, cause: 'invalidated', table: 'public."Odd.one"' }, 1.5],
      [{ method, cause: 'invalidated', table: 'public.plain' }, 1.5],
    ])
  })
})
