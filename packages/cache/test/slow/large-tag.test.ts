import KeyvRedis from '@keyv/redis'
import { createCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import Keyv from 'keyv'
import { expect, onTestFinished, test } from 'vitest'
import { isFullMatrix } from '../support/matrix.js'
import { commandsDuring, skipRedis, startRedis } from '../support/servers.js'

const ENTRIES = isFullMatrix ? 100_000 : 10_000

test.skipIf(skipRedis)(
  `invalidating a tag on ${ENTRIES} entries sends as many commands as on one`,
  { timeout: 120_000 },
  async () => {
    const redis = await startRedis()
    const store = new Keyv(new KeyvRedis(redis.url), { namespace: '' })
    const caches = [createCache({ store, timeout: '1m' }), createRedisCache(redis.url, { timeout: '1m' })]
    onTestFinished(async () => (await Promise.all([store.disconnect(), caches[1].close()])) && redis.dispose())
    const [filler] = caches
    const remember = (id, tag, value) => filler.remember(id, () => value, { tags: [`${tag} 0`, `${tag} 1`] })

    await remember('single', 'one', 'old')
    for (let start = 0; start < ENTRIES; start += 500) {
      await Promise.all(Array.from({ length: 500 }, (_, offset) => remember(start + offset, 'many', 'old')))
    }
    expect([await remember(0, 'many', 'new'), await remember(ENTRIES - 1, 'many', 'new')]).toEqual(['old', 'old'])

    for (const [index, cache] of caches.entries()) {
      await cache.invalidate('to connect')
      await redis.cli('DEL', '@wrap:default:token:journal')
      const forOne = await commandsDuring(redis, () => cache.invalidateTag(`one ${index}`))
      expect(Object.values(forOne).reduce((sum, count) => sum + count)).toBeLessThanOrEqual(4)
      expect(await commandsDuring(redis, () => cache.invalidateTag(`many ${index}`))).toEqual(forOne)
      expect(await remember(0, 'many', `new ${index}`)).toBe(`new ${index}`)
    }
  },
)
