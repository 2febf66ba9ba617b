import KeyvPostgres from '@keyv/postgres'
import { createCache } from '@wrap/cache'
import Keyv from 'keyv'
import { afterAll, beforeAll, describe } from 'vitest'
import { describeBehaviour } from '../behaviour/suite.js'
import { startPostgres } from '../support/postgres.js'

describe('PostgreSQL', () => {
  let postgres
  let store
  beforeAll(async () => {
    postgres = await startPostgres()
    store = new Keyv(new KeyvPostgres({ uri: postgres.url }))
  })
  afterAll(async () => {
    await store.disconnect()
    await postgres.dispose()
  })
  describeBehaviour((options) => createCache({ ...options, store }), { isPlainKeyv: true, timeout: '2m' })
})
