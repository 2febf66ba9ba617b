import { createKeyv } from '@keyv/redis'
import { createCache } from '@wrap/cache'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { startRelay } from './support/relay.js'
import { skipRedis, startRedis, until } from './support/servers.js'
import { cachedMethod } from './support/subject.js'
import { watchedCache } from './support/watched-cache.js'

describe.skipIf(skipRedis)('a miss on Redis', () => {
  let redis
  beforeAll(async () => {
    redis = await startRedis()
  })
  afterAll(() => redis.dispose())

  test.each([false, { strict: true }])(
    'is at most three round trips and leaves no lock, with local %j',
    async (local) => {
      const relay = await startRelay(redis, { hasLongPipelines: true })
      const { cache, get } = watchedCache(relay.url, { local })
      const tripsOf = (act) => relay.roundTripsOf(() => act().then(() => cache.idle()))
      await tripsOf(() => get(0))
      const trips = [await tripsOf(() => get(1)), await tripsOf(() => Promise.all([get(2), get(3), get(3)]))]
      await cache.invalidateTag('rows')
      trips.push(await tripsOf(() => get(1)))
      expect(Math.max(...trips)).toBeLessThanOrEqual(3)
      expect(await redis.cli('KEYS', '*:lock:*')).toBe('')
      expect([await get(1), get.runs]).toEqual([5, 5])
    },
  )

  test('is at most three round trips with tags from the result too, once the process knows those', async () => {
    const relay = await startRelay(redis, { hasLongPipelines: true })
    const { cache } = watchedCache(relay.url, { namespace: 'late' })
    const get = cachedMethod({ cache, key: 'list', tags: ['row-{return[*]}'] }, () => [1, 2])
    await get()
    await cache.invalidateTag('row-2')
    expect(await relay.roundTripsOf(() => get().then(() => cache.idle()))).toBeLessThanOrEqual(3)
    await get()
    expect(get.runs).toBe(2)
  })

  test('whose token another process has made meanwhile waits for that one’s load', async () => {
    const relay = await startRelay(redis)
    const [slow, quick] = [relay.url, redis.url].map((url) => watchedCache(url, { namespace: 'race' }).get)
    const read = relay.holdReply(/MGET/)
    const waiting = slow(1)
    await read.reached
    const load = quick.hold()
    const loading = quick(1)
    await load.reached
    const before = relay.roundTrips()
    read.release()
    await until('it has asked several times', () => relay.roundTrips() > before + 3)
    expect((await redis.cli('KEYS', '*:lock:*')).split('\n')).toHaveLength(1)
    load.release()
    expect([await waiting, await loading, slow.runs]).toEqual([1, 1, 0])
  })

  describe('stores a large result as JSON, and not as a string of it', () => {
    const rows = (text) => Array.from({ length: 50 }, (_, id) => ({ id, text }))

    test.each([
      ['plain', rows('a "quoted" \\ text')],
      ['with what Keyv escapes', rows([':colon', '::two', ':base64:YQ==', '":', { ':key': ':' }])],
      ['marked', rows([new Date(0), Buffer.from('b'), new Map([[':a', undefined]]), JSON.parse('{"__proto__":1}')])],
      ['one text', ':'.repeat(2000)],
    ])('which a Keyv on the same server reads too: %s', async (namespace, value) => {
      const [{ cache }, store] = [watchedCache(redis.url, { namespace }), createKeyv(redis.url)]
      onTestFinished(() => store.disconnect())
      await cache.remember('k', () => value)
      const record = JSON.parse(await redis.cli('GET', await redis.cli('KEYS', `@wrap:${namespace}:entry:*`)))
      expect(record.value).toMatchObject({ head: expect.stringMatching(/^3\|/), dependencies: [] })

      for (const reader of [cache, createCache({ store, namespace, timeout: '20s' })]) {
        const hits = await Promise.all([1, 2].map(() => reader.remember('k', () => 'missed')))
        expect(hits).toEqual([value, value])
        if (typeof value === 'object') expect(hits[0][0]).not.toBe(hits[1][0])
      }
    })

    test.each([
      ['its dependencies', (text) => text.replace(/"dependencies":\[.*?]],/, '')],
      ['any dependencies', (text) => text.replace(/"dependencies":\[.*?]],/, '"dependencies":null,')],
      ['a dependency’s name', (text) => text.replace('"tag:t"', 'null')],
      ['its result', (text) => text.replace('"result"', '"other"')],
      ['its end', (text) => text.slice(0, -1)],
      ['a known format', (text) => text.replace('"3|', '"4|')],
      ['the format of its layout', (text) => text.replace('"3|', '"1|')],
    ])('and one that lacks %s is a miss', async (namespace, corrupt) => {
      const { cache } = watchedCache(redis.url, { namespace })
      const get = cachedMethod({ cache, key: 'k', resultTags: () => ['t'] })
      await get()
      const key = await redis.cli('KEYS', `@wrap:${namespace}:entry:*`)
      await redis.cli('SET', key, corrupt(await redis.cli('GET', key)))
      expect([await get(), await get()]).toEqual([2, 2])
    })
  })
})
