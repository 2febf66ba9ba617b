import { AsyncLocalStorage } from 'node:async_hooks'
import { setImmediate } from 'node:timers/promises'
import { createCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import { configure } from '@wrap/core'
import Keyv from 'keyv'
import { collectGarbage } from '../../../core/test/support/collect-garbage.js'
import { cachedMethod, listMethod, putMethod, range } from '../support/subject.js'

const [scenario, store, url] = process.argv.slice(2)
const cache = {
  'the process': () => createCache(),
  'a Keyv': () => createCache({ store: new Keyv() }),
  Redis: () => createRedisCache(url, { namespace: `${process.pid}` }),
  'a strict tier': () => createRedisCache(url, { namespace: `${process.pid}`, local: { strict: true } }),
  'a leased tier': () => createRedisCache(url, { namespace: `${process.pid}`, local: { lease: 2 } }),
}[store]()
const problems = new Set()
configure({ onWarning: ({ code }) => problems.add(code) })
const options = { cache, key: 'row:{0}', ttl: '1h', tags: ['rows', 'row-{0}'] }
const ofLists = { cache, ttl: '1h', tags: ['rows', 'row-{0[*]}'] }

/** How often a second round runs the method. Unrelated invalidations are made all through the first. */
async function runsAfter(method, round) {
  let isOver = false
  const first = round().finally(() => {
    isOver = true
  })
  while (!isOver) await cache.invalidate('unrelated').catch(({ code }) => setImmediate(problems.add(code)))
  await first
  await cache.idle()
  const { runs } = method
  await round()
  return method.runs - runs
}

const burstOf = (get, count) => runsAfter(get, () => Promise.all(range(count).map((id) => get(id))))

const scenarios = {
  '20,000 calls': () => burstOf(cachedMethod(options), 20_000),
  '10,000 calls with result tags': () => burstOf(cachedMethod({ ...options, resultTags: (run) => [run] }), 10_000),
  'a list of 50,000 ids'() {
    const rows = listMethod(ofLists)
    return runsAfter(rows, () => rows(range(50_000, 1)))
  },

  /** How many of 500 requests are still in memory. */
  async requests() {
    const [current, requests] = [new AsyncLocalStorage(), []]
    const [get, rows, save] = [cachedMethod(options), listMethod(ofLists), putMethod(options)]
    const outer = cachedMethod({ cache, key: 'outer:{0}', resultTags: (run) => [run] }, get)
    const fails = cachedMethod(options, () => Promise.reject(new Error('not found')))
    const calls = [get, outer, save, (id) => rows([id]), (id) => fails(id).catch(() => {})]
    await get(0)
    for (const id of range(500, 1)) {
      const request = { body: Array(50_000).fill(id) }
      requests.push(new WeakRef(request))
      const call = calls[id % calls.length]
      await current.run(request, () => call(id).then(() => id % 2 && call(id)))
      await setImmediate()
    }
    await cache.idle()
    await collectGarbage()
    return requests.filter((request) => request.deref()).length
  },
}

console.log(JSON.stringify({ outcome: await scenarios[scenario](), problems: [...problems] }))
await cache.close()
