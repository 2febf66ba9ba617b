import { createCache } from '@wrap/cache'
import { afterAll, beforeAll, describe } from 'vitest'
import { describeBehaviour } from '../../../cache/test/behaviour/suite.ts'
import { isFullMatrix } from '../../../cache/test/support/matrix.ts'
import { STORES } from './support/keyv-adapters.ts'

// The others are of a kind with PostgreSQL or Redis, which the cache's own tests run.
const stores = Object.entries(STORES).filter(([name]) => isFullMatrix || name === 'Memcached')

describe.each(stores)('%s', (_, { start, open }) => {
  let server
  let store
  beforeAll(async () => {
    server = await start()
    store = open(server)
  })
  afterAll(async () => {
    await store.disconnect()
    await server.dispose()
  })
  describeBehaviour((options) => createCache({ ...options, store }), { isPlainKeyv: true, timeout: '2m' })
})
