import KeyvRedis from '@keyv/redis'
import { createCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import Keyv from 'keyv'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { describeBehaviour } from './behaviour/suite.js'
import { startOtherProcess } from './support/other-process.js'
import { skipRedis, startRedis } from './support/servers.js'

test('the project has the Keyv that it is named for, in tests and as Node resolves it', async ({ task }) => {
  const major = task.file.projectName.endsWith('6') ? 6 : 5
  const other = await startOtherProcess()
  expect(['sanitize' in new Keyv() ? 6 : 5, await other.run('keyvMajor')]).toEqual([major, major])
  await other.kill()
})

describe('an in-memory Keyv', () => {
  const store = new Keyv({ sanitize: { keys: true } })
  describeBehaviour((options) => createCache({ ...options, store }))
})

describe.skipIf(skipRedis)('Redis', () => {
  let redis
  let store
  let other
  beforeAll(async () => {
    ;[redis, other] = await Promise.all([startRedis(), startOtherProcess()])
    store = new Keyv(new KeyvRedis(redis.url))
  })
  afterAll(async () => {
    await store.disconnect()
    await other.kill()
    await redis.dispose()
  })
  const elsewhere = (kind) => async (namespace) => {
    await other.run('open', kind, redis.url, { namespace, timeout: '20s' })
    return (...args) => other.run('invalidate', ...args)
  }

  describe('through Keyv', () => describeBehaviour((options) => createCache({ ...options, store }), elsewhere('keyv')))
  describe('by createRedisCache', () =>
    describeBehaviour((options) => createRedisCache(redis.url, options), elsewhere('redis')))
  describe('with a local tier', () =>
    describeBehaviour((options) => createRedisCache(redis.url, { ...options, local: true })))
})
