import { randomUUID } from 'node:crypto'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createRedisCache } from '@wrap/cache/redis'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { collectWarnings, wrapError } from '../../core/test/support/warnings.js'
import { commandsDuring, skipRedis, startRedis, until } from './support/servers.js'
import { clientsOf, streamingCredentials, watchedCache } from './support/watched-cache.js'

const warnings = collectWarnings()
/** node-redis's number for a bulk string. */
const BLOB_STRING = 36

describe.skipIf(skipRedis)('node-redis’s options', () => {
  let redis
  beforeAll(async () => {
    redis = await startRedis()
  })
  afterAll(() => redis.dispose())

  test.each([false, true])('keyPrefix keeps two environments apart, with local %s', async (local) => {
    await redis.cli('FLUSHALL')
    const open = (keyPrefix) => watchedCache({ url: redis.url, keyPrefix }, { namespace: 'app', local })
    const [staging, prod, otherProd] = [open('staging:'), open('prod:'), open(Buffer.from('prod:'))]
    const valueIn = ({ cache }, value) => cache.remember('k', () => value, { resultTags: () => ['t'] })
    expect([await valueIn(staging, 1), await valueIn(prod, 2), await valueIn(otherProd, 3)]).toEqual([1, 2, 2])
    await staging.cache.clear()
    expect([await valueIn(staging, 4), await valueIn(prod, 5)]).toEqual([4, 2])

    await until('the tier serves', async () => !local || !(await commandsDuring(redis, () => valueIn(prod))).mget)
    await otherProd.cache.invalidateTag('t')
    await until('the invalidation is seen', async () => (await valueIn(prod, 6)) === 6)
    for (const key of (await redis.cli('KEYS', '*')).split('\n')) expect(key).toMatch(/^(staging|prod):@wrap:app:/)
  })

  test.each([7, Buffer.from([0xff])])('a keyPrefix that is no text is refused: %j', (keyPrefix) => {
    expect(() => createRedisCache({ keyPrefix })).toThrow(wrapError('INVALID_OPTION', 'keyPrefix must be text'))
  })

  test('database and name apply', async () => {
    const [first, second] = [1, 2].map((database) =>
      watchedCache({ url: redis.url, database, name: 'shop' }, { namespace: 'app' }),
    )
    await first.get(1)
    await second.get(1)
    expect([first.get.runs, second.get.runs]).toEqual([1, 1])
    expect((await clientsOf(redis)).filter((line) => line.includes(' name=shop '))).toHaveLength(2)
  })

  test.each([Number, String])('host, port and db apply as in ioredis, given as a %o', async (type) => {
    await redis.cli('FLUSHALL')
    const { get, errors } = watchedCache({ host: '127.0.0.1', port: type(redis.port), db: type(3) }, { local: true })
    expect([await get(1), await get(1), errors, warnings]).toEqual([1, 1, [], []])
    expect((await redis.cli('INFO', 'keyspace')).match(/^db\d+/gm)).toEqual(['db3'])
  })

  async function expectToWork(options) {
    const { cache, errors, get } = watchedCache({ ...options, url: redis.url })
    const before = [await get(1), await get(1)]
    await cache.invalidateTag('rows')
    expect([...before, await get(1), errors]).toEqual([1, 1, 2, []])
  }

  test.each([
    { RESP: 2 },
    { RESP: 3 },
    { commandOptions: { typeMapping: { [BLOB_STRING]: Buffer }, asap: true } },
    { disableOfflineQueue: true, disableClientInfo: true, pingInterval: 10, commandsQueueMaxLength: 100 },
    { socket: { reconnectStrategy: false, socketTimeout: 60_000, connectTimeout: 60_000, keepAlive: false } },
    { modules: {}, scripts: {}, functions: {}, clientInfoTag: 'shop' },
  ])('the cache works under %j', async (options) => {
    await expectToWork(options)
    expect(warnings).toEqual([])
  })

  test.each([
    ['socket.reconnectStrategy', { socket: { reconnectStrategy: () => 10 } }, 'reconnects by itself'],
    ['socket.signal', { socket: { signal: AbortSignal.abort() } }, 'cache.close()'],
    ['commandOptions.abortSignal', { commandOptions: { abortSignal: AbortSignal.abort() } }, 'cache.close()'],
    ['commandOptions.timeout', { commandOptions: { timeout: 1 } }, 'timeout option'],
    ['clientSideCache', { RESP: 3, clientSideCache: { ttl: 0 } }, 'local option'],
    ['readonly', { readonly: true }, 'reads masters'],
    ['port', { port: 1 }, 'socket: { port }'],
    ['db', { db: 2 }, 'Use database'],
    ['tls', { tls: {} }, 'socket: { tls: true }'],
  ])('%s has no effect, and the warning names the alternative', async (path, options, advice) => {
    await expectToWork(options)
    expect(warnings).toEqual([wrapError('UNUSED_OPTION', `${path} has no effect`)])
    expect(warnings[0].message).toContain(advice)
  })

  test('a subscription to credentials ends with its connection, however that ends', async () => {
    await redis.cli('ACL', 'SETUSER', 'streamed', 'on', '>secret', '~*', '+@all')
    const credentialsProvider = streamingCredentials({ username: 'streamed', password: 'secret' })
    const { cache, hitsResume } = watchedCache({ url: redis.url, credentialsProvider }, { local: true })
    for (let cut = 0; cut < 3; cut++) {
      await hitsResume()
      await until('it is connected', async () => (await clientsOf(redis)).join().split('=streamed').length === 2)
      await redis.cli('CLIENT', 'KILL', 'USER', 'streamed')
    }
    await cache.close()
    await until('none is open', () => credentialsProvider.open === 0)
    expect(credentialsProvider.made).toBeGreaterThanOrEqual(3)
  })
})

test.each([
  [{ rootNodes: [], password: 'p' }, 'password has no effect. Move it into defaults'],
  [{ rootNodes: [], useReplicas: true }, 'useReplicas has no effect'],
  [{ rootNodes: [], defaults: { db: 1 } }, 'db has no effect'],
  [{ name: 'main', sentinelRootNodes: [], database: 1 }, 'Move it into nodeClientOptions'],
  [{ name: 'main', sentinelRootNodes: [], replicaPoolSize: 1 }, 'replicaPoolSize has no effect'],
  [{ scope: 'class' }, 'scope has no effect. Move it into the second argument'],
  [{ namespace: 'shop' }, 'namespace has no effect. Move it into the second argument'],
])('%j warns', (server, message) => {
  createRedisCache(server)
  expect(warnings).toEqual([wrapError('UNUSED_OPTION', message)])
})

test.each([
  [{ host: 'redis://:secret@127.0.0.1' }, 'Pass a URL as { url }'],
  [{ port: Number.NaN }, 'port must be a whole number'],
  [{ db: 'secret' }, 'db must be a whole number'],
  [{ rootNodes: [{ url: 'redis://:secret%@127.0.0.1' }] }, 'Write it as %25'],
])('%j is refused, and not quoted', (server, message) => {
  expect(() => createRedisCache(server)).toThrow(wrapError('INVALID_OPTION', message))
  expect(() => createRedisCache(server)).not.toThrow('secret')
})

test('a keySpecifier among the client options is refused, since users would share entries', () => {
  const keySpecifier = () => 'Ann'
  expect(() => createRedisCache({ keySpecifier })).toThrow(wrapError('INVALID_ARGUMENT', 'into the second argument'))
  expect(() => createRedisCache({ keySpecifier }, { keySpecifier })).not.toThrow()
  expect(warnings.splice(0)).toEqual([wrapError('UNUSED_OPTION', 'keySpecifier has no effect')])
})

test('a server whose name has eval in it is not said to refuse scripts', async () => {
  const { get, errors } = watchedCache({ socket: { path: join(tmpdir(), `${randomUUID()} eval service.sock`) } })
  await get(1)
  expect(errors).toEqual([wrapError('STORE_FAILED', 'ENOENT')])
})
