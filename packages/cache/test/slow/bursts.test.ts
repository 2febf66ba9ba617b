import { afterAll, beforeAll, expect, test } from 'vitest'
import { runInHeapOf } from '../../../core/test/support/run-script.js'
import { inFullMatrix } from '../support/matrix.js'
import { startRedis } from '../support/servers.js'

let redis
beforeAll(async () => {
  redis = await startRedis()
})
afterAll(() => redis.dispose())

const play = (megabytes, ...args) =>
  runInHeapOf(megabytes, new URL('../scripts/bursts.ts', import.meta.url), ...args, redis.url)

test.each(['20,000 calls', 'a list of 50,000 ids', ...inFullMatrix('10,000 calls with result tags')])(
  'cold, %s are all stored on Redis in a heap of 256 MB, and no invalidation fails meanwhile',
  async (scenario) => {
    expect(await play(256, scenario, 'Redis')).toEqual({ outcome: 0, problems: [] })
  },
)

test.each(['a Keyv', 'Redis', ...inFullMatrix('the process', 'a strict tier', 'a leased tier')])(
  'with %s, calls do not keep the async contexts of their requests',
  async (store) => {
    const { outcome, problems } = await play(128, 'requests', store)
    expect(problems).toEqual([])
    // A timer that is still running may have the context that set it.
    expect(outcome).toBeLessThan(5)
  },
)
