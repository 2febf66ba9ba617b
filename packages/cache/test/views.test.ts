import { Writable } from 'node:stream'
import { createClient } from '@keyv/redis'
import { cached, cacheObserver, cacheOf, configureCache, createCache, useCache } from '@wrap/cache'
import { loggerObserver, observe } from '@wrap/core/observers'
import pino from 'pino'
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest'
import { gate } from '../../core/test/support/gate.js'
import { collectWarnings, wrapError } from '../../core/test/support/warnings.js'
import { skipRedis, startRedis } from './support/servers.js'

const warnings = collectWarnings()
let cache
beforeEach(() => {
  cache = configureCache()
})

class Client {
  #runs = 0
  constructor(readonly host = 'a') {}
  get runs() {
    return this.#runs
  }
  add(a, b = 0) {
    this.#runs++
    return a + b
  }
  async getUser(id, pause) {
    const user = { id, host: this.host, run: ++this.#runs }
    await pause?.()
    return user
  }
  async saveUser(id) {}
  *pages() {
    yield 1
  }
  toJSON() {
    return this.host
  }
}

describe('cached', () => {
  test('caches every method of a frozen object, as promises, and forwards the rest', async () => {
    const view = cached(Object.freeze(new Client()), { ttl: '1m' })
    expect(view.add(1, 2)).toBeInstanceOf(Promise)
    expect([await view.add(1, 2), await view.add(1), await view.add(1, 0), view.runs]).toEqual([3, 1, 1, 2])
    expect([view instanceof Client, view.host, [...view.pages()], JSON.stringify(view), await view]).toEqual([
      true,
      'a',
      [1],
      '"a"',
      view,
    ])
    const { add } = view
    expect([add === view.add, add.name, await add(1, 2), view.runs]).toEqual([true, 'add', 3, 2])
  })

  test('keeps objects apart, unless they are given one namespace', async () => {
    const hostOf = async (client, options) => (await cached(client, options).getUser(1)).host
    const first = new Client('a')
    expect([await hostOf(first), await hostOf(new Client('b')), await hostOf(first), first.runs]).toEqual([
      'a',
      'b',
      'a',
      1,
    ])
    expect([await hostOf(first, { namespace: 'api' }), await hostOf(new Client('b'), { namespace: 'api' })]).toEqual([
      'a',
      'a',
    ])
    await cache.invalidate('api.getUser(1)')
    expect(await hostOf(new Client('b'), { namespace: 'api' })).toBe('b')
  })

  test('works on a plain object and on a Map', async () => {
    const map = new Map([['k', 1]])
    const view = cached(map)
    await view.get('k')
    map.set('k', 2)
    expect([
      await view.get('k'),
      view.size,
      await cached({
        n: 2,
        double() {
          return this.n * 2
        },
      }).double(),
    ]).toEqual([1, 1, 4])
  })

  test('is invalidated by tag and by cacheOf, in the cache that serves it', async () => {
    const own = createCache()
    const view = useCache(cached(new Client(), { tags: ['client'] }), own)
    const run = async () => (await view.getUser(1)).run
    expect([await run(), await run()]).toEqual([1, 1])
    await own.invalidateTag('client')
    expect(await run()).toBe(2)
    expect([(await cacheOf(view, 'getUser').refresh(1)).run, await run()]).toEqual([3, 3])
  })

  test('refuses a key, and what is no object', () => {
    expect(() => cached(new Client(), { key: 'k' })).toThrow(wrapError('UNKNOWN_OPTION', "cached: 'key' is no option"))
    expect(() => cached(null)).toThrow(wrapError('INVALID_ARGUMENT', 'cached takes an object'))
  })
})

describe('cacheObserver', () => {
  const caching = () =>
    cacheObserver({ getUser: { key: 'user:{id}', ttl: '1h' }, saveUser: { invalidates: ['user:{0}'] } })

  test('caches the methods that it names, and alterResponse applies once on hits and misses', async () => {
    const stamp = {
      alterResponse: ({ response }) =>
        void (response.value?.id && Object.assign(response.value, { host: `${response.value.host}!` })),
    }
    for (const observers of [
      [caching(), stamp],
      [stamp, caching()],
    ]) {
      await cache.clear()
      const client = observe(new Client(), observers)
      const users = [...(await Promise.all([client.getUser(1), client.getUser(1)])), await client.getUser(1)]
      expect(users).toEqual(Array(3).fill({ id: 1, host: 'a!', run: 1 }))
      await client.saveUser(1)
      expect([(await client.getUser(1)).run, client.add(1, 2)]).toEqual([2, 3])
    }
  })

  test('keys on the altered request, and stores nothing for a cancelled call', async () => {
    const gatekeeper = {
      alterRequest: (call) => (call.request.args[0] === 0 ? call.cancel() : call.request.args.splice(0, 1, 7)),
    }
    const client = observe(new Client(), [caching(), gatekeeper])
    expect([await client.getUser(0), await client.getUser(1), await client.getUser(2)]).toEqual([
      undefined,
      ...Array(2).fill({ id: 7, host: 'a', run: 1 }),
    ])
  })

  test('keeps the invalidation promise', async () => {
    const client = observe(new Client(), [caching()])
    const [reached, released] = [gate(), gate()]
    const old = client.getUser(1, () => reached.open() ?? released.promise)
    await reached.promise
    await client.saveUser(1)
    released.open()
    expect([(await old).run, (await client.getUser(1)).run]).toEqual([1, 2])
  })

  test.each(['notifyBefore', 'around', 'alterResponse', 'notifyAfter'])(
    'an observer that throws in %s leaves no waiter hanging',
    async (phase) => {
      let calls = 0
      const faulty = { [phase]: (call, proceed) => (calls++ ? proceed?.() : JSON.parse('!')) }
      const client = observe(new Client(), [cacheObserver({ getUser: { key: 'k', maxWait: Infinity } }), faulty])
      const outcomes = await Promise.allSettled([client.getUser(1), client.getUser(1)])
      expect(outcomes.filter(({ status }) => status === 'rejected')).toHaveLength(phase === 'around' ? 2 : 1)
      expect((await client.getUser(1)).id).toBe(1)
    },
  )

  test('keeps the automatic keys of two objects apart', async () => {
    const observer = cacheObserver({ getUser: {} })
    const [first, second] = ['a', 'b'].map((host) => observe(new Client(host), [observer]))
    expect(
      [await first.getUser(1), await second.getUser(1), await first.getUser(1)].map(({ host, run }) => host + run),
    ).toEqual(['a1', 'b1', 'a1'])
  })

  test('reports mistakes: at once if it can, else at the first call', async () => {
    expect(() => cacheObserver({ getUser: { ttl: 'soon' } })).toThrow(
      wrapError('INVALID_DURATION', 'cacheObserver.getUser: ttl'),
    )
    expect(() => cacheObserver({ getUser: { key: '{0' } })).toThrow(wrapError('INVALID_TEMPLATE', 'unmatched'))
    const client = observe(new Client(), [cacheObserver({ getUser: { key: '{userId}' }, svaeUser: {}, add: {} })])
    await expect(client.getUser(1)).rejects.toThrow(wrapError('UNKNOWN_PARAMETER', 'Client.getUser: the key'))
    await expect(client.add(1)).rejects.toThrow(wrapError('NOT_ASYNC', 'Client.add'))
    expect(warnings).toEqual([wrapError('UNKNOWN_MEMBER', 'no method svaeUser')])
  })
})

test.skipIf(skipRedis)('a real node-redis client can be logged with pino, cached and viewed', async () => {
  const redis = await startRedis()
  const plain = await createClient({ url: redis.url }).connect()
  onTestFinished(async () => plain.destroy() ?? redis.dispose())
  const records = []
  const logger = pino(
    { level: 'debug' },
    new Writable({ write: (line, _, done) => done(void records.push(JSON.parse(line))) }),
  )
  const client = observe(plain, [
    loggerObserver({ logger }),
    cacheObserver({ get: { key: 'kv:{0}' }, set: { invalidates: ['kv:{0}'] } }),
  ])

  await client.set('name', 'Ann')
  expect(await Promise.all([client.get('name'), client.get('name')])).toEqual(['Ann', 'Ann'])
  expect(await client.get('name')).toBe('Ann')
  await client.set('name', 'Bob')
  expect(await client.get('name')).toBe('Bob')
  await expect(client.incr('name')).rejects.toThrow('not an integer')

  expect(await redis.cli('INFO', 'commandstats')).toContain('cmdstat_get:calls=2,')
  expect(records.map(({ skipped, err }) => (err ? 'failed' : skipped ? 'served' : 'ran'))).toEqual([
    'ran',
    'ran',
    'served',
    'served',
    'ran',
    'ran',
    'failed',
  ])

  const view = cached(plain)
  await view.strLen('name')
  await plain.set('name', 'Christine')
  expect([await view.strLen('name'), view.isReady, warnings]).toEqual([3, true, []])
})
