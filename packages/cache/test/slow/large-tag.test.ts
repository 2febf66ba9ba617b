import KeyvRedis from '@keyv/redis'
import { createCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import Keyv from 'keyv'
import { expect, onTestFinished, test } from 'vitest'
import { isFullMatrix } from '../support/matrix.js'
import { commandsDuring, skipRedis, startRedis } from '../support/servers.js'

const ENTRIES = isFullMatrix ? 100_000 : 10_000

test.skipIf(skipRedis).each(['a Keyv', 'createRedisCache'])(
  `on %s, invalidating a tag on ${ENTRIES} entries sends as many commands as on one`,
  async (kind) => {
    const redis = await startRedis()
    const store = kind === 'a Keyv' ? new Keyv(new KeyvRedis(redis.url)) : undefined
    const cache = store ? createCache({ store, timeout: '1m' }) : createRedisCache(redis.url, { timeout: '1m' })
    onTestFinished(async () => (await Promise.all([store?.disconnect(), cache.close()])) && redis.dispose())
    const remember = (id, tag, value) => cache.remember(id, () => value, { tags: [tag] })

    await remember('single', 'one', 'old')
    for (let start = 0; start < ENTRIES; start += 500)
      await Promise.all(Array.from({ length: 500 }, (_, offset) => remember(start + offset, 'many', 'old')))
    expect([await remember(0, 'many', 'new'), await remember(ENTRIES - 1, 'many', 'new')]).toEqual(['old', 'old'])

    const forOne = await commandsDuring(redis, () => cache.invalidateTag('one'))
    expect(await commandsDuring(redis, () => cache.invalidateTag('many'))).toEqual(forOne)
    expect(await remember(0, 'many', 'new')).toBe('new')
  },
)
