import KeyvRedis from '@keyv/redis'
import { createCache } from '@wrap/cache'
import Keyv from 'keyv'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { startLink } from '../support/link.js'
import { commandsDuring, skipRedis, startRedis, until } from '../support/servers.js'
import { cachedMethod, putMethod } from '../support/subject.js'
import { watchedCache } from '../support/watched-cache.js'

describe.skipIf(skipRedis)('on Redis', () => {
  let redis
  beforeAll(async () => {
    redis = await startRedis()
  })
  afterAll(() => redis.dispose())

  describe('after an idle connection was reset', () => {
    test.each([
      ['a key', (cache) => cachedMethod({ cache, invalidates: ['row:1'] })()],
      ['a tag', (cache) => cachedMethod({ cache, invalidatesTags: ['rows'] })()],
      ['a put', (cache) => putMethod({ cache, key: 'row:{0}', tags: ['rows'] }, () => 'put')(1)],
      ['clear', (cache) => cache.clear()],
    ])('the invalidation of %s has landed when its call returns', async (namespace, write) => {
      const link = await startLink(redis.port)
      const [frozen, other] = [link.url, redis.url].map((url) => watchedCache(url, { namespace }))
      for (let round = 0; round < 3; round++) {
        await frozen.cache.invalidate('row:1')
        const old = await other.get(1)
        link.forgetConnections()
        await write(frozen.cache)
        expect(await other.get(1)).not.toBe(old)
      }
      expect(frozen.errors).toEqual([])
    })

    test('a read is a hit', async () => {
      const link = await startLink(redis.port)
      const { cache, get, errors } = watchedCache(link.url)
      await get(1).then(() => cache.idle())
      link.forgetConnections()
      expect([await get(1), errors]).toEqual([1, []])
    })

    test('through a Keyv, an invalidation has landed too', async () => {
      const link = await startLink(redis.port)
      const store = new Keyv(new KeyvRedis(link.url))
      onTestFinished(() => store.disconnect())
      const cache = createCache({ store, timeout: '20s' })
      await cache.remember('k', () => 'old')
      link.forgetConnections()
      await cache.invalidate('k')
      expect(await cache.remember('k', () => 'new')).toBe('new')
    })
  })

  test('a local tier serves no copy from another server under the same name', async () => {
    const successor = await startRedis()
    onTestFinished(() => successor.dispose())
    const link = await startLink(redis.port)
    const { get } = watchedCache(link.url, { namespace: 'moved', local: { strict: true } })
    await until('the tier serves', async () => !(await commandsDuring(redis, () => get(1))).mget)
    link.serverPort = successor.port
    link.forgetConnections()
    expect(await get(1)).toBe(2)
  })
})
