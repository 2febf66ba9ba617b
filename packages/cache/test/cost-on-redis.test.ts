import { currentLoad } from '@wrap/cache'
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { startRelay } from './support/relay.js'
import { skipRedis, startRedis } from './support/servers.js'
import { cachedMethod, listMethod, range } from './support/subject.js'
import { watchedCache } from './support/watched-cache.js'

describe.skipIf(skipRedis)('on one server', () => {
  let redis
  beforeAll(async () => {
    redis = await startRedis()
  })
  afterAll(() => redis.dispose())

  async function open(options) {
    const relay = await startRelay(redis, { hasLongPipelines: true })
    const watched = watchedCache(relay.url, options)
    const trafficOf = (act) => relay.trafficOf(() => act().then(() => watched.cache.idle()))
    await trafficOf(() => watched.get('to have connected, and to have a journal'))
    async function expectAtMost(mostRoundTrips, mostCommands, act) {
      const { roundTrips, commands } = await trafficOf(act)
      expect(roundTrips, 'round trips').toBeLessThanOrEqual(mostRoundTrips)
      expect(commands.length, commands.join(' ')).toBeLessThanOrEqual(mostCommands)
    }
    return { ...watched, relay, trafficOf, expectAtMost }
  }

  const [ttl, tags] = ['1h', ['rows', 'row-{0}']]
  const single = (cache, options) => cachedMethod({ cache, key: 'row:{0}', ttl, tags, ...options })
  const many = (get, first) => Promise.all(range(50, first).map((id) => get(id)))
  const declare = (id) => currentLoad().dependOn(range(20, id))

  describe.each([false, { strict: true }, true])('with local %j', (local) => {
    test.each([
      ['a call', single, (get, id) => get(id)],
      ['a call with no ttl', (cache) => single(cache, { ttl: undefined }), (get, id) => get(id)],
      ['50 calls at once', single, many],
      ['a list', (cache) => listMethod({ cache, ttl, tags: ['row-{0[*]}'] }), (get, id) => get(range(100, id))],
      [
        'new result tags',
        (cache) => single(cache, { resultTags: (run) => range(20, 100 * run) }),
        (get, id) => get(id),
      ],
      ['dependOn', (cache) => cachedMethod({ cache, key: 'row:{0}' }, declare), (get, id) => get(id)],
    ])('a caller waits for one round trip on a miss of %s, and then hits', async (_, make, call) => {
      vi.useFakeTimers({ toFake: ['performance'] })
      onTestFinished(() => vi.useRealTimers())
      const { cache, relay, trafficOf } = await open({ local })
      const get = make(cache)
      // A method that has never run may be slow, and so takes the lock.
      await trafficOf(() => call(get, 1000))
      const read = relay.holdReply(/MGET/)
      const missing = call(get, 2000)
      await read.reached
      const next = relay.holdReply(/MGET|SET|"(commit|token|lock|position|lacks)"/)
      read.release()
      await missing
      next.release()
      await cache.idle()
      const { runs } = get
      await call(get, 2000)
      expect(get.runs).toBe(runs)
    })
  })

  test('50 misses at once are two commands, and their hits one', async () => {
    vi.useFakeTimers({ toFake: ['performance'] })
    onTestFinished(() => vi.useRealTimers())
    const { cache, trafficOf, expectAtMost } = await open()
    const get = single(cache, { resultTags: () => range(5) })
    await trafficOf(() => get(0))
    await expectAtMost(2, 2, () => many(get, 1))
    await expectAtMost(1, 1, () => many(get, 1))
    expect(get.runs).toBe(51)
  })

  test('an invalidation of 100 keys and 100 tags is one command', async () => {
    const { cache, expectAtMost } = await open()
    const write = cachedMethod({ cache, invalidates: ['row:{0[*]}'], invalidatesTags: ['row-{0[*]}'] })
    await expectAtMost(1, 1, () => write(range(100)))
    await expectAtMost(1, 1, () => cache.clear())
  })

  test.each(['30d', undefined])(
    'a token that was lengthened for a ttl of %s costs later misses nothing',
    async (ttl) => {
      const { cache, trafficOf } = await open()
      const [brief, lasting] = ['1s', ttl].map((ttl) => single(cache, { ttl, tags: ['shared'] }))
      await trafficOf(() => brief(1))
      const { commands } = await trafficOf(() => brief(2))
      await trafficOf(() => lasting(3))
      expect((await trafficOf(() => lasting(4))).commands.length).toBeLessThanOrEqual(commands.length)
    },
  )

  test.each([
    ['a call', (cache) => single(cache, { resultTags: () => ['late'] }), 1],
    ['a list', (cache) => listMethod({ cache, tags: ['of-{return.id}'] }), [1, 2]],
  ])('%s with result tags does not download 5,000 unrelated invalidations', async (namespace, make, argument) => {
    const [{ cache, trafficOf }, other] = [await open({ namespace }), watchedCache(redis.url, { namespace })]
    const get = make(cache)
    const hold = get.hold()
    const loading = get(argument)
    await hold.reached
    await other.cache.invalidateTag(range(5000).map((id) => `other-${id}`))
    expect((await trafficOf(() => hold.release() ?? loading)).bytes).toBeLessThan(5000)
    await get(argument)
    expect(get.runs).toBe(1)
  })

  describe('with no end,', () => {
    const options = { key: 'row:{0}', tags: ['row-{0}'], ttl: Infinity }
    const ofList = { tags: ['row-{0[*]}'], ttl: Infinity }
    const fail = () => Promise.reject(new Error('not found'))
    async function timesLeft(namespace) {
      const keys = (await redis.cli('KEYS', `@wrap:${namespace}:token:[kt]*`)).split('\n').filter(Boolean)
      return Promise.all(keys.map(async (key) => Number(await redis.cli('PTTL', key))))
    }

    test.each([
      ['throws', (cache) => cachedMethod({ ...options, cache }, fail)(1)],
      ['is not stored', (cache) => cachedMethod({ ...options, cache, unless: () => true })(1)],
      ['finds no item', (cache) => listMethod({ ...ofList, cache })([-1, -2])],
      ['throws for a list', (cache) => listMethod({ ...ofList, cache }, fail)([1, 2])],
    ])('the tokens of a lookup that %s expire', async (namespace, lookUp) => {
      const { cache } = watchedCache(redis.url, { namespace })
      await lookUp(cache).catch(() => {})
      await cache.idle()
      expect((await timesLeft(namespace)).filter((time) => time === -1 || time > 86_400_000)).toEqual([])
    })

    test('those of a stored entry last, also after such a lookup has made them', async () => {
      const { cache } = watchedCache(redis.url, { namespace: 'lasting' })
      await cachedMethod({ ...options, cache, unless: () => true })(1)
      for (const id of [1, 2]) await cachedMethod({ ...options, cache })(id)
      await cache.idle()
      const lasts = (time) => time === -1 || time > 10 * 365 * 86_400_000
      expect((await timesLeft('lasting')).map(lasts)).toEqual([true, true, true, true])
    })
  })
})
