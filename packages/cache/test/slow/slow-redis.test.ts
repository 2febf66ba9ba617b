import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { pipeline } from 'node:stream'
import { setImmediate, setTimeout } from 'node:timers/promises'
import { integrate } from '@wrap/cache'
import { afterAll, beforeAll, describe, test, vi } from 'vitest'
import { wrapError } from '../../../core/test/support/warnings.js'
import { startRelay } from '../support/relay.js'
import { startCluster, startOneNodeCluster, startRedis } from '../support/servers.js'
import { cachedMethod, putMethod, range, WRITES } from '../support/subject.js'
import { watchedCache } from '../support/watched-cache.js'

// Most of these tests only wait.
vi.setConfig({ maxConcurrency: 20 })

const servers = {}
beforeAll(async () => {
  ;[servers['one server'], servers['hash slots'], servers.cluster] = await Promise.all([
    startRedis(),
    startOneNodeCluster(),
    startCluster(),
  ])
})
afterAll(() => Promise.all(Object.values(servers).map((server) => server.dispose())))

/** A cache with the default timeout behind a relay, and another that goes straight to the server. */
async function open({ onTestFinished }, kind = 'one server', options = {}) {
  const [namespace, redis] = [randomUUID(), servers[kind]]
  const relay = await startRelay(redis, { onFinished: onTestFinished })
  const own = watchedCache(relay.url, { namespace, timeout: undefined, ...options }, onTestFinished)
  await own.hitsResume()
  return { ...own, relay, other: watchedCache(redis.url, { namespace }, onTestFinished) }
}

describe.concurrent.for(['one server', 'hash slots'])('slow replies are no outage, on %s:', (kind) => {
  test.for(Object.keys(WRITES))('after three misses at 400 ms, %s lands before it resolves', async (write, context) => {
    const { cache, get, errors, relay, other } = await open(context, kind)
    const old = await other.get(1)
    relay.delay = 400
    await Promise.all([get(2), get(3), get(4)])
    await WRITES[write](cache)
    context.expect([await other.get(1), errors]).toEqual([context.expect.toSatisfy((row) => row !== old), []])
  })

  test.for([
    ['a tag from its result', (cache) => cachedMethod({ cache, key: 'k', resultTags: () => ['late'] })],
    ['an inner call', (cache) => cachedMethod({ cache, key: 'k' }, cachedMethod({ cache, key: 'inner' }))],
  ])('at 600 ms, an entry with %s is a hit by the third call', async ([, make], context) => {
    const { cache, errors, relay, other } = await open(context, kind)
    await make(other.cache)()
    await other.cache.idle()
    const get = make(cache)
    relay.delay = 600
    for (const _ of [1, 2]) await get()
    const { runs } = get
    await get()
    context.expect(get.runs).toBe(runs)
    if (runs) context.expect(errors).toContainEqual(wrapError('STORE_TIMEOUT', ''))
  })
})

test.for([
  ['as they start', (block) => block()],
  ['once their commands are sent', (block) => setImmediate().then(block)],
  ['in a put’s method', (block, hold) => hold.reached.then(block)],
  ['after a put’s method', (block, hold) => hold.reached.then(hold.release).then(setImmediate).then(block)],
])('writes land and hits are served, though the event loop is blocked for 1.1 s %s', async ([, when], context) => {
  const namespace = randomUUID()
  const [{ cache, get, errors }, other] = [undefined, '20s'].map((timeout) =>
    watchedCache(servers['one server'].url, { namespace, timeout }),
  )
  const readAll = () => Promise.all([1, 2, 3, 4].map((id) => other.get(id)))
  await readAll()
  await other.cache.idle()
  await get(4)

  const save = putMethod({ cache, key: 'row:{0}', tags: ['rows'] }, () => 'new')
  const hold = save.hold()
  const calls = [save(1), cachedMethod({ cache, invalidates: ['row:{0}'] })(2), cache.invalidate('row:3'), get(4)]
  await when(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100), hold)
  hold.release()
  await Promise.all(calls)
  const kept = (await readAll()).filter((row) => row <= 4)
  context.expect([kept, get.runs, errors]).toEqual([[4], 0, []])
})

test('a busy strict tier reads a backlog of 9,000 invalidations a few times at most', async (context) => {
  const { get, errors, relay, other } = await open(context, 'one server', { local: { strict: true } })
  for (const _ of range(3)) await Promise.all([get(1), get(2)])
  const old = await get(1)
  await other.cache.invalidate(
    range(9000, 3).map((id) => `row:${id}`),
    'row:1',
  )
  relay.delay = 50
  const { bytes } = await relay.trafficOf(async () => {
    const rows = await Promise.all(range(50).map((index) => setTimeout(2 * index).then(() => get(1))))
    context.expect(rows).not.toContain(old)
  })
  // The backlog is 0.6 MB, and each of the reads that may overlap brings it.
  context.expect([bytes < 3_000_000 || bytes, errors]).toEqual([true, []])
})

test('while one master is frozen, calls and writes that need nothing from it go on', async ({
  expect,
  onTestFinished,
}) => {
  const { nodes, options } = servers.cluster
  const { cache } = watchedCache(options, { namespace: 'frozen', timeout: undefined })
  const get = cachedMethod({ cache, key: 'row:{0}', ttl: '1h' })
  const all = (ids) => Promise.all(ids.map((id) => get(id)))
  await all(range(40))
  await cachedMethod({ cache, key: 'makes the journal', resultTags: () => ['rows'] })()
  await cache.idle()
  const keysOn = await Promise.all(nodes.map((node) => node.cli('KEYS', '*')))
  const place = keysOn.findIndex((keys) => !/token:(all|journal)/.test(keys))
  const isSpared = (id) => !new RegExp(`row:${id}\\b`).test(keysOn[place])
  const [spared, struck] = [range(40).filter(isSpared), range(40).filter((id) => !isSpared(id))]
  const rows = await all(spared)
  expect(Math.min(spared.length, struck.length)).toBeGreaterThan(5)

  nodes[place].freeze()
  onTestFinished(() => nodes[place].thaw())
  for (const _ of range(4)) expect((await Promise.all([all(spared), all(struck)]))[0]).toEqual(rows)
  await cache.invalidate(`row:${spared[0]}`)
  expect(await get(spared[0])).toBeGreaterThan(40)
})

/** Two caches on one namespace. The second gets Redis's replies at a rate, in bytes a millisecond. */
async function fillerAndSlowReader(context, rate) {
  const [redis, namespace] = [servers['one server'], randomUUID()]
  const link = createServer((client) => {
    const upstream = client.pipe(connect(redis.port, '127.0.0.1'))
    pipeline(upstream, throttle, client, () => {})
  }).listen(0, '127.0.0.1')
  async function* throttle(chunks) {
    for await (const chunk of chunks) yield await setTimeout(chunk.length / rate, chunk)
  }
  await once(link, 'listening')
  context.onTestFinished(() => void link.close())
  const openAt = (url, timeout) => watchedCache(url, { namespace, timeout }, context.onTestFinished)
  return [openAt(redis.url, '1m'), openAt(`redis://127.0.0.1:${link.address().port}`, '1s')]
}

test('an integration’s records may take longer than the timeout, while they keep arriving', async (context) => {
  const [filler, reader] = await fillerAndSlowReader(context, 500)
  const [names, text] = [range(50).map(String), 'x'.repeat(20_000)]
  await Promise.all(names.map((name) => integrate(filler.cache, 'test').write(name, text, '1m')))
  await reader.hitsResume()
  context.expect(await integrate(reader.cache, 'test').read(names)).toEqual(names.map(() => text))
})

test('500 hits of 200 kB over a link of 40 MB a second are slow hits, and an invalidation lands', async (context) => {
  const [filler, reader] = await fillerAndSlowReader(context, 40_000)
  const [fill, get] = [filler, reader].map(({ cache }) =>
    cachedMethod({ cache, key: 'page:{0}' }, () => 'x'.repeat(2e5)),
  )
  await Promise.all(range(500).map((id) => fill(id)))
  await filler.cache.idle()
  await reader.hitsResume()

  const hits = Promise.all(range(500).map((id) => get(id)))
  await setImmediate()
  await Promise.all([reader.cache.invalidate('unrelated'), hits])
  context.expect([get.runs, reader.errors]).toEqual([0, []])
})
