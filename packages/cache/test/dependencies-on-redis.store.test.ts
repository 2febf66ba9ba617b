import { setImmediate } from 'node:timers/promises'
import { createKeyv } from '@keyv/redis'
import { createCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { startRelay } from './support/relay.js'
import { commandsDuring, skipRedis, startRedis, until } from './support/servers.js'
import { cachedMethod, inTurn, range } from './support/subject.js'

const JOURNAL = '@wrap:default:token:journal'
const hundred = Array.from({ length: 100 }, (_, id) => id)

describe.skipIf(skipRedis)('dependencies on Redis', () => {
  let redis
  let errors = []
  beforeAll(async () => {
    redis = await startRedis()
  })
  afterAll(() => redis.dispose())
  afterEach(async () => {
    await redis.cli('CONFIG', 'SET', 'maxmemory', 0)
    await redis.cli('FLUSHALL')
    const unexpected = errors
    errors = []
    expect(unexpected).toEqual([])
  })

  function open(kind, url = redis.url, options = {}) {
    const store = kind === 'a Keyv' ? createKeyv(url) : undefined
    const all = { timeout: '20s', ...options }
    const cache = store ? createCache({ ...all, store }) : createRedisCache(url, all)
    cache.on('error', (error) => errors.push(error))
    onTestFinished(() => cache.close().then(() => store?.disconnect()))
    return cache
  }

  const timeLeft = async (name) => Number(await redis.cli('PTTL', `@wrap:default:token:${name}`))

  function cartOn(cache, options) {
    const price = cachedMethod({ cache, key: 'price:{0}', ttl: '10s', ...options })
    return Object.assign(
      cachedMethod({ cache, key: 'cart', ttl: '1h' }, () => Promise.all(hundred.map((id) => price(id)))),
      { price },
    )
  }

  function listOn(cache) {
    const list = cachedMethod({ cache, key: 'list', ttl: '1s', tags: ['row-{return.id}'] }, () => ({
      id: 1,
      run: list.runs,
    }))
    return list
  }

  /** Does something during the first load of a list, and says how many loads it took to store it. */
  async function loadsToStore(list, act) {
    const hold = list.hold()
    const first = list()
    await hold.reached
    await act()
    hold.release()
    await first
    await inTurn(list, [[], []])
    return list.runs
  }

  describe.each(['createRedisCache', 'a Keyv'])('%s', (kind) => {
    test('a hit with 100 dependencies is one round trip, once the process has seen the entry', async () => {
      const relay = await startRelay(redis)
      const caches = [open(kind, relay.url), open(kind, relay.url)]
      const [writer, reader] = caches.map((cache) => cartOn(cache))
      await writer()
      await caches[0].idle()
      for (const cache of caches) await cache.invalidate('anything, to have connected and finished')
      const trips = []
      for (const cart of [writer, reader, reader]) trips.push(await relay.roundTripsOf(cart))
      expect([trips, writer.runs, reader.runs]).toEqual([[1, 2, 1], 1, 0])
      expect(await commandsDuring(redis, reader)).toEqual({ mget: 1 })
    })

    test('concurrent hits on an entry with 2,000 dependencies read each once', async () => {
      const tags = Array.from({ length: 2000 }, (_, id) => id)
      const cache = open(kind)
      const list = cachedMethod({ cache, key: 'list', resultTags: () => tags })
      await list()
      await cache.idle()
      const hits = () => Promise.all(Array.from({ length: 20 }, () => list()))
      expect([await commandsDuring(redis, hits), list.runs]).toEqual([{ mget: 3 }, 1])
    })

    test('what an entry without a ttl discovers still expires', async () => {
      const cache = open(kind)
      const price = cachedMethod({ cache, key: 'price:{0}', ttl: '1s' })
      await price(1)
      await cachedMethod({ cache, key: 'cart', tags: ['row-{return}'] }, () =>
        inTurn(price, [[1], [2]]).then(() => 2),
      )()
      await cache.idle()
      for (const name of ['key:price:1', 'key:price:2', 'tag:row-2'])
        expect(await timeLeft(name), name).toSatisfy((time) => time > 0 && time < 100 * 86_400_000)
    })

    test('a process that expects other dependencies than the entry has checks the entry’s own', async () => {
      const caches = [open(kind), open(kind)]
      const [first, second] = caches.map((cache, id) => {
        const price = cachedMethod({ cache, key: 'price:{0}' })
        return cachedMethod({ cache, key: 'cart' }, async () => [id, await price(id)])
      })
      await first()
      await caches[0].invalidate('cart')
      await second()
      await caches[1].idle()
      await caches[0].invalidate('price:1')
      expect(await first()).toEqual([0, 1])
    })

    test('all that nested calls and late tags leave behind expires', async () => {
      const cache = open(kind)
      const list = listOn(cache)
      await cachedMethod({ cache, key: 'page', ttl: '2s' }, list)()
      await cache.idle()
      await cache.invalidateTag('row-1', 'unknown')
      const keys = (await redis.cli('KEYS', '*')).split('\n')
      const ttls = await Promise.all(keys.map(async (key) => Number(await redis.cli('PTTL', key))))
      expect(keys).toContain(JOURNAL)
      // -1 is for ever, and -2 gone already.
      expect(ttls.filter((ttl) => ttl === -1 || ttl > 135_000)).toEqual([])
    })

    test('on a full Redis, invalidations work and are not missed by a load', async () => {
      const [cache, other] = [open(kind), open(kind)]
      const tagged = cachedMethod({ cache, key: 'tagged:{0}', tags: ['row-{0}'] })
      await inTurn(tagged, [[1], [2], [3]])
      const loads = await loadsToStore(listOn(cache), async () => {
        await redis.cli('CONFIG', 'SET', 'maxmemory', 1)
        // The first has a journal to delete, and the second has none.
        for (const tag of ['row-1', 'row-2']) await other.invalidateTag(tag)
        await redis.cli('CONFIG', 'SET', 'maxmemory', 0)
      })
      expect([loads, await inTurn(tagged, [[1], [2], [3]])]).toEqual([2, [4, 5, 3]])
    })

    test('a load hears of its late tag from another process', async () => {
      const other = open(kind)
      expect(await loadsToStore(listOn(open(kind)), () => other.invalidateTag('row-1'))).toBe(2)
    })
  })

  test('an invalidation is one round trip, with a journal or without', async () => {
    const relay = await startRelay(redis)
    const cache = open('createRedisCache', relay.url)
    const write = cachedMethod({ cache, invalidates: ['price:{0[*]}'], invalidatesTags: ['row-{0[*]}'] })
    await write([0])
    expect([await relay.roundTripsOf(() => write(hundred)), await redis.cli('EXISTS', JOURNAL)]).toEqual([1, '0'])
    await listOn(cache)()
    await cache.idle()
    expect([await relay.roundTripsOf(() => write(hundred)), await redis.cli('EXISTS', JOURNAL)]).toEqual([1, '1'])
  })

  test('the invalidation of another tag does not keep a load from being stored', async () => {
    const other = open('createRedisCache')
    expect(await loadsToStore(listOn(open('createRedisCache')), () => other.invalidateTag('row-2'))).toBe(1)
  })

  test('a full Redis takes no new keys from puts', async () => {
    const cache = open('createRedisCache')
    await cache.set('first', 1)
    await redis.cli('CONFIG', 'SET', 'maxmemory', 1)
    for (const id of range(20))
      await Promise.allSettled([cache.set(`put:${id}`, 1), cache.remember(`read:${id}`, Number)])
    await cache.idle()
    errors = []
    expect(await redis.cli('KEYS', '*')).not.toMatch(/(put|read):/)
  })

  test('a writer waits out a lease that is no whole number of milliseconds', async () => {
    const get = cachedMethod({ cache: open('createRedisCache', redis.url, { local: { lease: 0.9 } }), key: 'k' })
    const writer = open('createRedisCache')
    for (const _ of range(100)) {
      await get()
      const old = await get()
      let isWritten = false
      writer.invalidate('k').then(() => {
        isWritten = true
      })
      while (!isWritten) await get().then(() => setImmediate())
      expect(await get()).not.toBe(old)
    }
  })

  const head = () => redis.cli('KEYS', '*:head:*')

  test.each([
    ['is deleted', () => redis.cli('DEL', JOURNAL)],
    ['has lost its head', async () => redis.cli('DEL', await head())],
    ['is of another type', () => redis.cli('SET', JOURNAL, 'text')],
    [
      'is made again',
      async () => {
        await redis.cli('DEL', JOURNAL, await head())
        await open('createRedisCache').remember('another', () => 1)
      },
    ],
  ])('a journal that %s counts as naming every tag', async (_, lose) => {
    const cache = open('createRedisCache')
    expect(await loadsToStore(listOn(cache), () => cache.invalidateTag('row-1').then(lose))).toBe(2)
  })

  test('the journal is capped, and a load that always outlasts it is stored the second time', async () => {
    const cache = open('createRedisCache')
    const outrun = () => cache.invalidateTag(range(15_000, 2).map((id) => `row-${id}`))
    const list = cachedMethod({ cache, key: 'list', resultTags: () => ['row-1'] }, outrun)
    await inTurn(list, [[], [], []])
    expect(list.runs).toBe(2)
    expect(Number(await redis.cli('ZCARD', JOURNAL))).toSatisfy((length) => length >= 10_000 && length <= 12_000)
  })

  test('an outer entry lengthens its tokens, and is not stored under one that was destroyed', async () => {
    const cache = open('createRedisCache')
    const cart = cartOn(cache, { tags: ['prices'] })
    await Promise.all(hundred.map((id) => cart.price(id)))
    await cache.idle()
    expect(await timeLeft('key:price:0')).toBeLessThan(120_000)

    await loadsToStore(cart, async () => {})
    for (const name of ['all', 'key:price:0', 'key:price:99', 'tag:prices'])
      expect(await timeLeft(name), name).toBeGreaterThan(3_600_000)

    await cache.invalidate('cart')
    expect(await loadsToStore(cart, () => cache.invalidate('price:0'))).toBe(3)
  })

  test('a token that is about to end is lengthened for the entry that is stored under it', async () => {
    vi.useFakeTimers({ toFake: ['Date'] })
    onTestFinished(() => vi.useRealTimers())
    const cache = open('createRedisCache')
    const price = cachedMethod({ cache, key: 'price', ttl: '10s' })
    await price().then(() => cache.idle())
    vi.advanceTimersByTime(45_000)
    await redis.cli('PEXPIRE', '@wrap:default:token:key:price', 5000)
    await price().then(() => cache.idle())
    expect([price.runs, await timeLeft('key:price')]).toEqual([2, expect.toSatisfy((time) => time > 30_000)])
  })

  describe('the local tier', () => {
    const local = { local: { ttl: '1h' } }
    const servedLocally = (get) =>
      until('a call is served locally', async () => !(await commandsDuring(redis, get)).mget)

    test('drops a copy when another process invalidates one of its dependencies', async () => {
      const cart = cartOn(open('createRedisCache', redis.url, local))
      await servedLocally(cart)
      await open('createRedisCache').invalidate('price:50')
      expect((await cart())[50]).toBeGreaterThan(100)
    })

    test.each([undefined, '1h'])('keeps its copies while others store entries with a ttl of %s', async (ttl) => {
      const [cache, other] = [open('createRedisCache', redis.url, local), open('createRedisCache')]
      const [hot, witness] = ['hot', 'witness'].map((key) => cachedMethod({ cache, key, tags: ['rows'], ttl: '1m' }))
      const store = cachedMethod({ cache: other, key: 'cold:{0}', tags: ['rows'], ttl })
      await hot()
      await store(0)
      await servedLocally(() => Promise.all([hot(), witness()]))
      await inTurn(store, [[1], [2]])
      await other.invalidate('witness')
      expect(await witness()).toBe(2)
      expect(await commandsDuring(redis, hot)).not.toHaveProperty('mget')
    })

    test('hands the tokens of a local copy to the load that it serves', async () => {
      const [cache, other] = [open('createRedisCache', redis.url, local), open('createRedisCache')]
      const price = cachedMethod({ cache, key: 'price' })
      await servedLocally(price)
      await cachedMethod({ cache, key: 'cart' }, price)()
      await cache.idle()
      const cart = cachedMethod({ cache: other, key: 'cart' }, () => 'loaded again')
      expect(await cart()).toBe(1)
      await other.invalidate('price')
      expect(await cart()).toBe('loaded again')
    })
  })
})
