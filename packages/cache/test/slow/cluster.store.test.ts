import KeyvRedis from '@keyv/redis'
import { cacheOf, createCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import Keyv from 'keyv'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { describeBehaviour } from '../behaviour/suite.js'
import { isFullMatrix } from '../support/matrix.js'
import { startOtherProcess } from '../support/other-process.js'
import { startCluster, until } from '../support/servers.js'
import { cachedMethod, collectEvents, repeats } from '../support/subject.js'

let cluster
let other
let store
beforeAll(async () => {
  ;[cluster, other] = await Promise.all([startCluster(), startOtherProcess()])
  store = new Keyv(new KeyvRedis(cluster.options))
  // The adapter takes a cluster that is still connecting for one that is ready.
  await store.store.getClient()
})
afterAll(async () => {
  await Promise.all([store.disconnect(), other.kill()])
  await cluster.dispose()
})

async function elsewhere(namespace) {
  await other.run('open', 'redis', cluster.options, { namespace, timeout: '20s' })
  return (...args) => other.run('invalidate', ...args)
}

describe.runIf(isFullMatrix)('a cluster, through Keyv', () =>
  describeBehaviour((options) => createCache({ ...options, store }), { isPlainKeyv: true }),
)
describe('a cluster, by createRedisCache', () =>
  describeBehaviour((options) => createRedisCache(cluster.options, options), { elsewhere }))
describe.runIf(isFullMatrix)('a cluster, with a local tier', () =>
  describeBehaviour((options) => createRedisCache(cluster.options, { ...options, local: true }), { hasMemory: true }),
)
describe.runIf(isFullMatrix).each([{ strict: true }, { lease: 3 }])('a cluster, with the local tier %j', (local) =>
  describeBehaviour((options) => createRedisCache(cluster.options, { ...options, local }), {
    hasMemory: true,
    elsewhere,
  }),
)

function open(namespace, options) {
  const cache = createRedisCache(cluster.options, { namespace, ...options })
  cache.on('error', () => {})
  onTestFinished(() => cache.close())
  const get = cachedMethod({ cache, key: 'row:{0}' })
  return { cache, get, all: () => Promise.all(Array.from({ length: 30 }, (_, id) => get(id))) }
}

test('the local tier hears of invalidations on every node, also after its connections were cut', async () => {
  const { get, all } = open('local', { local: { ttl: '1h' } })
  const invalidate = await elsewhere('local')
  for (const _ of ['before', 'after']) {
    await until('all are hits', () => repeats(all))
    const { runs } = get
    await invalidate('invalidate', ...Array.from({ length: 30 }, (_, id) => `row:${id}`))
    expect(Math.min(...(await all()))).toBeGreaterThan(runs)
    for (const node of cluster.nodes) await node.cli('CLIENT', 'KILL', 'TYPE', 'normal')
  }
})

test('entries spread over the nodes, and are followed when their slots move', async () => {
  const { cache, get, all } = open('moving')
  const before = await all()
  for (const node of cluster.nodes) expect(await node.cli('KEYS', '@wrap:moving:entry:*')).not.toBe('')
  const [from, to] = await Promise.all(cluster.nodes.map((node) => node.cli('CLUSTER', 'MYID')))
  const [key] = (await cluster.nodes[0].cli('KEYS', '@wrap:moving:token:key:*')).split('\n')
  const slot = await cluster.nodes[0].cli('CLUSTER', 'KEYSLOT', key)
  await cluster.nodes[1].cli('CLUSTER', 'SETSLOT', slot, 'IMPORTING', from)
  await cluster.nodes[0].cli('CLUSTER', 'SETSLOT', slot, 'MIGRATING', to)
  const keys = (await cluster.nodes[0].cli('CLUSTER', 'GETKEYSINSLOT', slot, 1000)).split('\n')
  await cluster.nodes[0].cli('MIGRATE', '127.0.0.1', cluster.nodes[1].port, '', 0, 5000, 'KEYS', ...keys)
  for (const index of [1, 0, 2]) await cluster.nodes[index].cli('CLUSTER', 'SETSLOT', slot, 'NODE', to)

  expect(await all()).toEqual(before)
  await cache.invalidate(key.split('token:key:')[1])
  await all()
  expect([get.runs, cache.stats().errors]).toEqual([31, 0])
})

test('calls work while a node is down, and hits resume when it is back', async () => {
  const { cache, get, all } = open('outage', { timeout: '300ms' })
  await all()
  await cluster.nodes[2].kill()
  for (let round = 0; round < 5; round++) expect(await all()).toHaveLength(30)
  expect(cache.stats().errors).toBeGreaterThan(0)
  await cluster.nodes[2].start()
  await until('all are hits', async () => {
    const { runs } = get
    await all()
    return get.runs === runs
  })
})

test.each([[{}, { page: 1 }], ['{}{a}'], ['}{'], ['{{é}}']])('a key with the braces of %j hits', async (...args) => {
  const { cache } = open('braces', { timeout: '20s' })
  const errors = collectEvents(cache, 'error')
  const list = cachedMethod({ cache })
  expect([await list(...args), await list(...args), errors]).toEqual([1, 1, []])
  await cacheOf(list.subject, 'run').invalidate(...args)
  expect(await list(...args)).toBe(2)
})
