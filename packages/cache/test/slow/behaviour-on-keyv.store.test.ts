import KeyvRedis from '@keyv/redis'
import { createCache } from '@wrap/cache'
import Keyv from 'keyv'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { ALL_PARTS, describeBehaviour } from '../behaviour/suite.js'
import { useRedisAndOtherProcess } from '../support/other-process.js'
import { skipRedis } from '../support/servers.js'

describe('an in-memory Keyv', () => {
  const store = new Keyv({ sanitize: { keys: true } })
  describeBehaviour((options) => createCache({ ...options, store }), { isPlainKeyv: true, parts: ALL_PARTS })
})

describe.skipIf(skipRedis)('Redis, through Keyv', () => {
  const fleet = useRedisAndOtherProcess('keyv')
  let store
  beforeAll(() => {
    store = new Keyv(new KeyvRedis(fleet.redis.url))
  })
  afterAll(() => store.disconnect())

  test('the project has the Keyv that it is named for, in tests and as Node resolves it', async ({ task }) => {
    const major = task.file.projectName.endsWith('6') ? 6 : 5
    expect(['sanitize' in store ? 6 : 5, await fleet.other.run('keyvMajor')]).toEqual([major, major])
  })

  describeBehaviour((options) => createCache({ ...options, store }), {
    elsewhere: fleet.elsewhere,
    isPlainKeyv: true,
  })
})
