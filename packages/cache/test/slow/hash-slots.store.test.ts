import { createRedisCache } from '@wrap/cache/redis'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { describeBehaviour } from '../behaviour/suite.js'
import { startOneNodeCluster } from '../support/servers.js'
import { watchedCache } from '../support/watched-cache.js'

let node
beforeAll(async () => {
  node = await startOneNodeCluster()
})
afterAll(() => node.dispose())

describe('one endpoint in front of hash slots', () => {
  describeBehaviour((options) => createRedisCache(node.url, options))
})

test('an invalidation may be the first to meet the slots, and no error shows', async () => {
  const [reader, writer] = [true, false].map((local) => watchedCache(node.url, { namespace: 'first', local: !local }))
  await reader.get(1)
  await writer.cache.invalidateTag('rows')
  expect([await reader.get(1), await reader.get(1), reader.errors, writer.errors]).toEqual([2, 2, [], []])
})
