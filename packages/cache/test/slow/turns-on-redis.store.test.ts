import { randomUUID } from 'node:crypto'
import { createRedisCache } from '@wrap/cache/redis'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { gate, meeting } from '../../../core/test/support/gate.js'
import { collectWarnings } from '../../../core/test/support/warnings.js'
import { startRelay } from '../support/relay.js'
import { skipRedis, startRedis, until } from '../support/servers.js'
import { cachedMethod, range } from '../support/subject.js'

// Caches share nothing but the server, as processes do.
describe.skipIf(skipRedis)('five caches that want one key on Redis', () => {
  collectWarnings()
  let redis
  let relays
  beforeAll(async () => {
    redis = await startRedis()
  })
  afterAll(() => redis.dispose())

  async function fleet(options, body, ofFirst = options) {
    const namespace = randomUUID()
    relays = await Promise.all(range(4).map(() => startRelay(redis)))
    const methods = [redis, ...relays].map(({ url }, place) => {
      const cache = createRedisCache(url, { namespace, timeout: '20s' })
      onTestFinished(() => cache.close())
      return cachedMethod({ cache, key: 'k', maxWait: '1h', ...(place ? options : ofFirst) }, body)
    })
    return Object.assign(methods, { runs: () => methods.reduce((sum, { runs }) => sum + runs, 0) })
  }

  test('take turns at a slow remember, however many others are quick', async () => {
    const relay = await startRelay(redis)
    const namespace = randomUUID()
    const caches = [redis, relay].map(({ url }) => createRedisCache(url, { namespace, timeout: '20s' }))
    for (const cache of caches) {
      onTestFinished(() => cache.close())
      for (const id of range(30)) await cache.remember(`quick:${id}`, () => id)
    }
    const [started, finished] = [gate(), gate()]
    const report = (cache, result) => cache.remember('report', () => started.open() ?? result)
    const first = report(caches[0], finished.promise)
    await started.promise
    const before = relay.roundTrips()
    const second = report(caches[1], 'second')
    await Promise.race([second, until('it has asked several times', () => relay.roundTrips() > before + 4)])
    finished.open('first')
    expect([await first, await second]).toEqual(['first', 'first'])
  })

  const settled = (promise) => promise.catch((reason) => `failed: ${reason}`)

  /** Waits until so many of the caches have made more round trips than connecting and a miss take. */
  async function waiting(count) {
    const isPolling = (relay) => relay.roundTrips() > 8
    await until(`${count} are waiting`, () => relays.filter(isPolling).length >= count)
  }

  test.each([
    ['that unless rejects', () => 'draft'],
    ['that cannot be stored', () => new (class Row {})()],
    ['that is an error', () => Promise.reject('down')],
  ])('do not take turns at a result %s', async (_, result) => {
    const first = gate()
    let allAreRunning = () => first.promise
    const methods = await fleet({ unless: (value) => value === 'draft' }, () => allAreRunning().then(result))
    const [holder, ...others] = methods
    const calls = [settled(holder())]
    await until('the first load runs', () => holder.runs)
    calls.push(...others.map((get) => settled(get())))
    await waiting(4)
    allAreRunning = meeting(4)
    first.open()
    await Promise.all(calls)
    expect(methods.runs()).toBe(5)
  })

  test('never wait with ttl: 0', async () => {
    const methods = await fleet({ ttl: 0 }, meeting(5))
    await Promise.all(methods.map((get) => get()))
    expect(methods.runs()).toBe(5)
  })

  test.each([
    ['ends with its maxWait', '3s'],
    ['would last longer', '1h'],
  ])('give a stuck load one successor, when its lock %s', async (_, maxWait) => {
    const [holder, ...others] = await fleet({ maxWait: '3s' }, () => randomUUID(), { maxWait })
    const hold = holder.hold()
    const stuck = holder()
    await hold.reached
    const results = await Promise.all(others.flatMap((get) => Array.from({ length: 10 }, () => get())))
    expect([new Set(results).size, others.filter(({ runs }) => runs).length]).toEqual([1, 1])
    hold.release()
    await stuck
  })

  test('take over once from a load that was aborted, and stop waiting when they are', async () => {
    const methods = await fleet({}, (signal) =>
      signal
        ? new Promise((_, fail) =>
            signal.aborted ? fail(signal.reason) : signal.addEventListener('abort', () => fail(signal.reason)),
          )
        : 'row',
    )
    const [owner, impatient] = [new AbortController(), new AbortController()]
    const first = settled(methods[0](owner.signal))
    await until('the first load runs', () => methods[0].runs)
    const [second, ...others] = [settled(methods[1](impatient.signal)), ...methods.slice(2).map((get) => get())]
    await waiting(4)
    impatient.abort('bored')
    expect(await second).toBe('failed: bored')
    owner.abort('gone')
    expect([await first, await Promise.all(others), methods.runs()]).toEqual(['failed: gone', ['row', 'row', 'row'], 3])
  })
})
