import { createRedisCache } from '@wrap/cache/redis'
import { describe, expect, onTestFinished, test } from 'vitest'
import { skipRedis, startRedis } from '../../cache/test/support/servers.js'
import { compareAtRandom } from './random/compare.js'
import { isFullMatrix, skipPostgres, usePostgres } from './support/database.js'

describe.skipIf(skipPostgres)('random queries between random writes', { timeout: 1_200_000 }, () => {
  const createDatabase = usePostgres('-c', 'jit=off')
  const reads = isFullMatrix ? 50_000 : 2000

  async function expectNoneStale(options) {
    const outcome = await compareAtRandom(createDatabase, { reads, ...options })
    if (isFullMatrix) console.log(outcome)
    expect(outcome).toMatchObject({ stale: undefined, warnings: [] })
    expect(outcome.sent, 'entries for queries spare some').toBeLessThan(outcome.asked * 0.95)
    expect(Math.min(outcome.lookups, outcome.races)).toBeGreaterThan(reads / 100)
    expect(outcome.hits).toBeGreaterThan(reads / 10)
  }

  test(`none of ${reads} reads is stale, and many are hits`, () => expectNoneStale({ seed: 1 }))

  test.runIf(isFullMatrix && !skipRedis)('nor on Redis with a leased tier', async () => {
    const redis = await startRedis()
    onTestFinished(() => redis.dispose())
    await expectNoneStale({ seed: 2, cache: createRedisCache(redis.url, { local: { lease: 2 }, timeout: '20s' }) })
  })
})
