import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import KeyvRedis from '@keyv/redis'
import { createCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import Keyv from 'keyv'
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { gate } from '../../core/test/support/gate.js'
import { startOtherProcess } from './support/other-process.js'
import { commandsDuring, skipRedis, startRedis, until } from './support/servers.js'
import { cachedMethod, nextEvent } from './support/subject.js'

describe.skipIf(skipRedis)('on Redis', () => {
  let redis
  let others
  let namespace
  beforeAll(async () => {
    ;[redis, ...others] = await Promise.all([startRedis(), ...Array.from({ length: 4 }, startOtherProcess)])
  })
  afterAll(() => Promise.all([...others.map((other) => other.kill()), redis.dispose()]))
  beforeEach(async () => {
    namespace = randomUUID().slice(0, 8)
    await redis.cli('FLUSHALL')
  })

  function open(kind, options) {
    const all = { namespace, timeout: '20s', ...options }
    const store = kind === 'keyv' ? new Keyv(new KeyvRedis(redis.url)) : undefined
    const cache = store ? createCache({ ...all, store }) : createRedisCache(redis.url, all)
    onTestFinished(() => cache.close().then(() => store?.disconnect()))
    return cache
  }

  test('a raw result whose toJSON throws still reaches its caller', async () => {
    const cache = open('redis')
    const failure = nextEvent(cache, 'error')
    const result = {
      toJSON() {
        throw new Error('not loaded')
      },
    }
    expect(await cache.remember('k', () => result, { serialize: false })).toBe(result)
    expect(await failure).toMatchObject({ code: 'UNSTORABLE_VALUE', message: expect.stringContaining('not loaded') })
  })

  describe.each(['keyv', 'redis'])('%s', (kind) => {
    test('a hit with tags is one command, and so are 100 in one tick', async () => {
      const get = cachedMethod({ cache: open(kind), key: 'user:{0}', tags: ['user', 'user-{0}'] })
      const all = () => Promise.all(Array.from({ length: 100 }, (_, id) => get(id)))
      await all()
      await get(1)
      expect([await commandsDuring(redis, () => get(1)), await commandsDuring(redis, all), get.runs]).toEqual([
        { mget: 1 },
        { mget: 1 },
        100,
      ])
    })

    test('keys are readable and all expire, and other applications’ keys are left alone', async () => {
      const cache = open(kind)
      await redis.cli('SET', 'theirs', 'kept')
      await cachedMethod({ cache, key: 'user:{0}', tags: ['team-{0}'], ttl: '1s' })('ann@example.com')
      await cache.remember(`long ${'x'.repeat(5000)}`, () => 1, { ttl: '1s' })
      await cache.idle()
      const keys = (await redis.cli('KEYS', '*@wrap:*')).split('\n')
      expect(keys).toEqual(
        expect.arrayContaining(
          [':entry:user:ann@example.com|', ':token:tag:team-ann@example.com', ':entry:long xxx'].map((part) =>
            expect.stringContaining(part),
          ),
        ),
      )
      expect(Math.max(...keys.map(({ length }) => length))).toBeLessThan(250)
      await cache.invalidate('never stored')
      await cache.clear()
      expect(await redis.cli('INFO', 'keyspace')).toSatisfy(
        (text) =>
          /keys=(\d+),expires=(\d+)/
            .exec(text)
            .slice(1)
            .reduce((all, expiring) => all - expiring) === 1,
      )
      expect(await redis.cli('GET', 'theirs')).toBe('kept')
    })

    test('an automatic key is shared with another process that runs the same code', async () => {
      for (const other of others) await other.run('open', kind, redis.url, { namespace, timeout: '20s' })
      expect([await others[0].run('automatic', { a: 1 }), await others[1].run('automatic', { a: 1 })]).toEqual(
        Array(2).fill(others[0].child.pid),
      )
    })
  })

  test('a connection that takes longer to make than the timeout is given its time', async () => {
    const sockets = []
    const allowed = gate()
    const proxy = createServer(async (socket) => {
      sockets.push(socket.on('error', () => {}))
      await allowed.promise
      socket.pipe(connect(redis.port, '127.0.0.1').on('error', () => {})).pipe(socket)
    }).listen(0, '127.0.0.1')
    await once(proxy, 'listening')
    const cache = createRedisCache(`redis://127.0.0.1:${proxy.address().port}`, { timeout: '150ms' })
    onTestFinished(() => cache.close().then(() => proxy.close()))
    cache.on('error', () => {})

    for (let call = 0; call < 3; call++) await cache.remember('k', () => 1)
    expect([cache.stats().errors, sockets.length]).toEqual([3, 1])
    allowed.open()
    await until('there is a hit', async () => (await cache.remember('k', () => 1)) && cache.stats().hits)
  })

  describe('the local tier', () => {
    /** Calls until one is served with no read of an entry, and returns what that one got. */
    async function servedLocally(get) {
      let result
      await until('a call is served locally', async () => {
        const commands = await commandsDuring(redis, async () => {
          result = await get()
        })
        return !commands.mget
      })
      return result
    }
    const rowReader = (local = { ttl: '1h' }) =>
      cachedMethod({ cache: open('redis', { local }), key: 'row', tags: ['rows'], ttl: '2h' })

    test.each([['invalidate', 'row'], ['invalidateTag', 'rows'], ['clear']])(
      'hears of %s in another process, also after its connection was cut',
      async (...invalidation) => {
        const get = rowReader(true)
        await others[0].run('open', 'redis', redis.url, { namespace, timeout: '20s' })
        for (const _ of ['before', 'after']) {
          const old = await servedLocally(get)
          await others[0].run('invalidate', ...invalidation)
          expect(await get()).toBeGreaterThan(old)
          await redis.cli('CLIENT', 'KILL', 'TYPE', 'normal')
        }
      },
    )

    test('hears of a flush', async () => {
      const get = rowReader()
      const old = await servedLocally(get)
      await redis.cli('FLUSHALL')
      await until('its lease has ended', async () => (await get()) > old)
    })

    test.each([
      ['local.ttl', '1h', 3_600_000, 0],
      ['the entry’s own expiry', '1d', 7_200_000, 1],
    ])('keeps nothing past %s', async (_, ttl, time, moreRuns) => {
      vi.useFakeTimers({ toFake: ['Date'] })
      onTestFinished(() => vi.useRealTimers())
      const get = rowReader({ ttl })
      const old = await servedLocally(get)
      vi.advanceTimersByTime(time - 1)
      expect(await commandsDuring(redis, get)).not.toHaveProperty('mget')
      vi.advanceTimersByTime(1)
      expect(await commandsDuring(redis, get)).toHaveProperty('mget')
      expect(get.runs).toBe(old + moreRuns)
    })
  })

  describe('across processes', () => {
    const openAll = () =>
      Promise.all(others.map((other) => other.run('open', 'redis', redis.url, { namespace, timeout: '20s' })))
    const runsOf = async (processes) =>
      (await Promise.all(processes.map((other) => other.run('stats')))).reduce((sum, { runs }) => sum + runs, 0)
    const allHaveMissed = (processes) =>
      until('all wait', async () =>
        (await Promise.all(processes.map((other) => other.run('stats')))).every(({ misses }) => misses === 250),
      )

    test('four with 250 callers each on one cold key run the method once', async () => {
      await openAll()
      const results = Promise.all(others.map((other) => other.run('callMany', 250)))
      await allHaveMissed(others)
      for (const other of others) await other.run('release', other.child.pid)
      expect([new Set((await results).flat()).size, await runsOf(others)]).toEqual([1, 1])
      await until('the lock is gone', async () => (await redis.cli('KEYS', '*:lock:*')) === '')
    })

    test('one stale entry gets one refresh', async () => {
      vi.useFakeTimers({ toFake: ['Date'] })
      onTestFinished(() => vi.useRealTimers())
      const [first, second] = [0, 1].map(() =>
        cachedMethod({ cache: open('redis'), key: 'k', ttl: '1m', staleWhileRevalidate: '1h' }),
      )
      await first()
      vi.advanceTimersByTime(60_000)
      const hold = first.hold()
      await first()
      await hold.reached
      for (let call = 0; call < 20; call++) expect(await second()).toBe(1)
      hold.release()
      await until('the refresh is stored', async () => (await second()) === 2)
      expect([first.runs, second.runs]).toEqual([2, 0])
    })

    test('a lock does not outlive maxWait, though its holder lives', async () => {
      const get = cachedMethod({ cache: open('redis'), key: 'k', maxWait: '600ms' })
      const hold = get.hold()
      const stuck = get()
      await hold.reached
      await until('the lock is gone', async () => (await redis.cli('KEYS', '*:lock:*')) === '')
      hold.release()
      expect(await stuck).toBe(1)
    })

    // Last, since it leaves three processes.
    test('when the lock’s holder is killed, one of the others takes over before any gives up at maxWait', async () => {
      await openAll()
      const [holder, ...waiters] = others
      holder.run('callMany', 250)
      await holder.run('loading')
      for (const waiter of waiters) await waiter.run('release', waiter.child.pid)
      const results = Promise.all(waiters.map((waiter) => waiter.run('callMany', 250)))
      await allHaveMissed(waiters)
      await holder.kill()
      expect([new Set((await results).flat()).size, await runsOf(waiters)]).toEqual([1, 1])
    })
  })
})
