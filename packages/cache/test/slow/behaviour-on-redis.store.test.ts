import { createRedisCache } from '@wrap/cache/redis'
import { describe } from 'vitest'
import { ALL_PARTS, describeBehaviour } from '../behaviour/suite.js'
import { useRedisAndOtherProcess } from '../support/other-process.js'
import { skipRedis } from '../support/servers.js'

describe.skipIf(skipRedis)('createRedisCache', () => {
  const fleet = useRedisAndOtherProcess('redis')
  describe('alone', () =>
    describeBehaviour((options) => createRedisCache(fleet.redis.url, options), {
      elsewhere: fleet.elsewhere,
      parts: ALL_PARTS,
    }))
  describe('with a strict local tier', () =>
    describeBehaviour((options) => createRedisCache(fleet.redis.url, { ...options, local: { strict: true } }), {
      elsewhere: fleet.elsewhere,
      hasMemory: true,
    }))
  describe('with a leased local tier', () =>
    describeBehaviour((options) => createRedisCache(fleet.redis.url, { ...options, local: { lease: 3 } }), {
      elsewhere: fleet.elsewhere,
      hasMemory: true,
    }))
})
