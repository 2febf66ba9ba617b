import { randomUUID } from 'node:crypto'
import { setImmediate, setTimeout } from 'node:timers/promises'
import { aroundTransaction, cacheOf } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { startRelay } from '../support/relay.js'
import { startCluster, startRedis, startSentinel, until } from '../support/servers.js'
import { cachedMethod, listMethod, range, WRITES } from '../support/subject.js'
import { watchedCache } from '../support/watched-cache.js'

// Most of these tests only wait.
vi.setConfig({ maxConcurrency: 14 })

let redis
let servers
beforeAll(async () => {
  const [single, cluster] = await Promise.all([startRedis(), startCluster()])
  const sentinel = await startSentinel(single)
  redis = single
  servers = {
    'one server': redis.url,
    'a cluster': cluster.options,
    sentinels: { name: 'main', sentinelRootNodes: [{ host: '127.0.0.1', port: sentinel.port }] },
  }
  return () => Promise.all([cluster.dispose(), sentinel.dispose()])
})
afterAll(() => redis.dispose())

/** Makes caches in one new namespace. Without a lease, a cache has no tier. */
function opener({ onTestFinished }) {
  const namespace = randomUUID()
  return (lease, server = redis.url, options = {}) =>
    watchedCache(server, { namespace, local: !!lease && { lease }, ...options }, onTestFinished)
}

/** Whether a call ends within this turn of the event loop, in which no reply can arrive. */
async function waitsForNothing(act) {
  const [turn, call] = [setImmediate(false), act()]
  const isFirst = await Promise.race([turn, call.then(() => true)])
  await call
  return isFirst
}
const underLease = (act) => until('a call waits for nothing', () => waitsForNothing(act))

async function timeOf(act) {
  const start = performance.now()
  await act()
  return performance.now() - start
}

describe('lease', () => {
  const create = (local) => () => createRedisCache('redis://127.0.0.1:1', { local })

  test.each(['1001ms', '1m', -1, NaN, Infinity, 'soon', true, {}])('cannot be %j', (lease) => {
    expect(create({ lease })).toThrow(
      expect.objectContaining({ name: 'WrapError', message: expect.stringContaining('lease') }),
    )
  })

  test('may be a second', () => {
    expect(create({ lease: '1s', strict: true })).not.toThrow()
  })
})

describe.each(['one server', 'a cluster', 'sentinels'])('on %s, the next call to a leased tier sees', (kind) => {
  const cases = Object.keys(WRITES).flatMap((write) => [
    [write, 'no tier', undefined],
    [write, 'a shorter lease', 5],
  ])

  test.concurrent.for(cases)('%s by a process with %s', async ([write, , lease], context) => {
    const open = opener(context)
    const [{ cache, errors }, writer] = [open(300, servers[kind]), open(lease, servers[kind])]
    let row = 'old'
    const get = cachedMethod({ cache, key: 'row:{0}', tags: ['rows'] }, () => row)
    const outer = cachedMethod({ cache, key: 'outer' }, () => get(1))
    const rows = listMethod({ cache, tags: ['rows'], version: 'list' }, (ids) => ids.map((id) => ({ id, row })))
    const all = () => Promise.all([get(1), outer(), rows([1]).then(([item]) => item.row)])
    await writer.hitsResume()
    await underLease(all)
    row = 'new'
    await WRITES[write](writer.cache)
    context.expect([await all(), errors, writer.errors]).toEqual([['new', 'new', 'new'], [], []])
  })
})

describe.concurrent('a leased tier', () => {
  async function behindRelay(context, lease, options) {
    const [open, relay] = [opener(context), await startRelay(redis, { onFinished: context.onTestFinished })]
    const own = open(lease, relay.url, options)
    await underLease(() => own.get(1))
    return { ...own, open, relay }
  }

  test('reads ahead while calls keep coming, so that no hit waits', async (context) => {
    const { get, relay } = await behindRelay(context, '1s')
    relay.delay = 10
    const waited = []
    const { commands } = await relay.trafficOf(async () => {
      for (const call of range(120))
        if (!(await setTimeout(20).then(() => waitsForNothing(() => get(1))))) waited.push(call)
    })
    context.expect([waited, commands.length < 40, get.runs]).toEqual([[], true, 1])
  })

  test('sends nothing while idle, and then asks before it serves', async (context) => {
    const { cache, get, relay } = await behindRelay(context, 50)
    await setTimeout(100)
    await cache.idle()
    context.expect((await relay.trafficOf(() => setTimeout(1500))).commands).toEqual([])
    context.expect([await waitsForNothing(() => get(1)), get.runs]).toEqual([false, 1])
  })

  test('keeps a load’s own result as a copy at once', async (context) => {
    const { cache, get } = await behindRelay(context, '1s')
    await get(2)
    await cache.idle()
    context.expect([await waitsForNothing(() => get(2)), get.runs]).toEqual([true, 2])
  })

  test('counts its lease from when it asked, however late the answer comes', async (context) => {
    const { get, open, relay } = await behindRelay(context, 200)
    await setTimeout(250)
    const read = relay.holdReply(/journal/)
    const early = get(1)
    await read.reached
    await open().cache.invalidate('row:1')
    read.release()
    await early
    context.expect(await get(1)).toBe(2)
  })

  test('serves no copy once its lease has ended with no answer', async (context) => {
    const { get, open, relay } = await behindRelay(context, 50, { timeout: '500ms' })
    const read = relay.holdReply(/./)
    await open().cache.invalidate('row:1')
    context.expect(await get(1)).toBe(2)
    read.release()
  })

  test('makes writes wait side by side, and a transaction once', async (context) => {
    const { cache } = (await behindRelay(context, '1s')).open()
    const keys = range(20).map((id) => `row:${id}`)
    const times = await Promise.all([
      timeOf(() => Promise.all(keys.map((key) => cache.invalidate(key)))),
      timeOf(() =>
        aroundTransaction(async () => {
          for (const key of keys) await cache.invalidate(key)
        }),
      ),
    ])
    for (const time of times) context.expect(time).toSatisfy((time) => time >= 1000 && time < 10_000)
  })
})

test('a slow method still runs once across processes after a set, which takes no time', async (context) => {
  const open = opener(context)
  const tiers = [open('1s'), open('1s')]
  const methods = tiers.map(({ cache }) => cachedMethod({ cache, key: 'slow:{0}' }, () => setTimeout(200, 'loaded')))
  await Promise.all(methods.map(({ subject }, id) => cacheOf(subject, 'run').set('given', id)))
  await Promise.all(tiers.map(({ get }) => underLease(() => get(1))))
  await Promise.all(methods.map((method) => method('cold')))
  context.expect(methods[0].runs + methods[1].runs).toBe(1)
})

test.for([
  ['has that lease too', 500],
  ['lately saw that lease', undefined],
])('after FLUSHALL, a writer that %s still waits for it', async ([, lease], context) => {
  const open = opener(context)
  const [{ get }, writer] = [open(500), open(lease)]
  await underLease(() => get(1))
  if (!lease) await writer.cache.invalidate('unrelated')
  await underLease(() => get(1))
  await redis.cli('FLUSHALL')
  await writer.cache.invalidate('row:1')
  expect(await get(1)).toBe(2)
})

test.for([false, { strict: true }])(
  'where nobody uses a lease, with local %j, no write waits for a timer',
  async (local, context) => {
    const [elsewhere, { cache, hitsResume }] = [opener(context)('1s'), watchedCache(redis.url, { local })]
    await underLease(() => elsewhere.get(1))
    await hitsResume()
    vi.useFakeTimers({ toFake: ['setTimeout'] })
    context.onTestFinished(() => vi.useRealTimers())
    for (const write of Object.values(WRITES)) await write(cache)
    expect(cache.stats()).toMatchObject({ errors: 0, invalidations: Object.keys(WRITES).length })
  },
)
