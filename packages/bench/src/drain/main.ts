import { parseArgs } from 'node:util'
import { type Cache, createCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import { toText } from '../report/table.js'
import { Progress } from '../run/progress.js'
import { isRedisInstalled, startRedis } from '../run/servers.js'
import { callOnce } from './one-off-keys.js'
import { waitUntilEmpty } from './wait-until-empty.js'

const { quick } = parseArgs({ options: { quick: { type: 'boolean' } } }).values
const KEYS = quick ? 100_000 : 1_000_000
/** Over 800,000 keys this is less than three bytes each: a leak of one pointer for each key would not pass. */
const FLAT = 2 * 2 ** 20

if (!isRedisInstalled) {
  console.error('This check needs redis-server on the PATH.')
  process.exit(2)
}

const count = (value: number): string => value.toLocaleString('en')
const mebibytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MiB`
const progress = new Progress()
const rows: string[][] = []

function report(check: string, figures: string, passed: boolean): void {
  rows.push([check, figures, passed ? 'passed' : 'FAILED'])
  if (!passed) process.exitCode = 1
}

async function checkHeap(name: string, cache: Cache): Promise<void> {
  progress.begin(`${count(KEYS)} one-off keys, ${name}`)
  const sizes = await callOnce(cache, KEYS, (done) => progress.step(count(done)))
  // By then a bounded cache is full, and the code is compiled.
  const [, early = 0] = sizes
  const last = sizes.at(-1) ?? 0
  const figures = `${mebibytes(early)} at ${count(KEYS / 5)} keys, ${mebibytes(last)} at ${count(KEYS)}`
  report(`heap is flat, ${name}`, figures, last - early < FLAT)
}

await checkHeap('in-process', createCache())

const redis = await startRedis()
const cache = createRedisCache(redis.url, { timeout: '30s' })
const start = performance.now()
await checkHeap('on Redis', cache)
// Closed first, so that only Redis can be doing the draining.
await cache.close()

// Tokens outlive their entries. The first ones here last under a minute, and one that runs out while still in use is
// followed by one that lasts four times as long. So none outlasts four times the run, with a minute added.
const patience = 4 * (performance.now() - start + 60_000)
progress.begin(`waiting up to ${Math.ceil(patience / 60_000)} minutes for Redis to drain`)
const { atStart, left, seconds } = await waitUntilEmpty(redis, patience, (keys) => progress.step(`${count(keys)} keys`))
report('Redis drains', `${count(atStart)} keys after the last call, ${count(left)} after ${seconds} s`, left === 0)
await redis.dispose()

progress.end()
const title = `${count(KEYS)} one-off keys, each with two tags and a ttl of 250 ms`
console.log(`\n${toText({ title, rows: [['check', 'figures', ''], ...rows] })}`)
