import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { startRelay } from './support/relay.js'
import { skipRedis, startRedis, until } from './support/servers.js'
import { cachedMethod } from './support/subject.js'
import { watchedCache } from './support/watched-cache.js'

describe.skipIf(skipRedis)('a miss on Redis', () => {
  let redis
  beforeAll(async () => {
    redis = await startRedis()
  })
  afterAll(() => redis.dispose())

  test.each([false, { strict: true }])('leaves no lock, with local %j', async (local) => {
    const { cache, get } = watchedCache(redis.url, { local })
    await Promise.all([get(1), get(2), get(2)])
    await cache.idle()
    expect([await redis.cli('KEYS', '*:lock:*'), get.runs]).toEqual(['', 2])
  })

  test('whose token another process has made meanwhile waits for that one’s load', async () => {
    const relay = await startRelay(redis)
    const [slow, quick] = [relay.url, redis.url].map((url) => watchedCache(url, { namespace: 'race' }).get)
    const read = relay.holdReply(/MGET/)
    const waiting = slow(1)
    await read.reached
    const load = quick.hold()
    const loading = quick(1)
    await load.reached
    const before = relay.roundTrips()
    read.release()
    await until('it has asked several times', () => relay.roundTrips() > before + 3)
    expect((await redis.cli('KEYS', '*:lock:*')).split('\n')).toHaveLength(1)
    load.release()
    expect([await waiting, await loading, slow.runs]).toEqual([1, 1, 0])
  })

  const rows = (text) => Array.from({ length: 50 }, (_, id) => ({ id, text }))

  test.each([
    ['plain', rows('a "quoted" \\ text\n|')],
    ['with what Keyv escapes', rows([':colon', '::two', ':base64:YQ==', '":', { ':key': ':' }])],
    ['marked', rows([new Date(0), Buffer.from('b'), new Map([[':a', undefined]]), JSON.parse('{"__proto__":1}')])],
    ['too long for the script', rows('é'.repeat(2000))],
  ])('stores a result that is %s, for its next call and for another process', async (namespace, value) => {
    const caches = [0, 1].map(() => watchedCache(redis.url, { namespace }).cache)
    await caches[0].remember('k', () => value)
    for (const reader of caches) {
      const hits = await Promise.all([1, 2].map(() => reader.remember('k', () => 'missed')))
      expect(hits).toEqual([value, value])
      expect(hits[0][0]).not.toBe(hits[1][0])
    }
  })

  test.each([
    ['its dependencies', (text) => text.replace('["tag:t"]', '')],
    ['any dependencies', (text) => text.replace('["tag:t"]', '[]')],
    ['a dependency’s name', (text) => text.replace('"tag:t"', 'null')],
    ['a token id', (text) => text.replace(/\w{16}\|/, '|')],
    ['its line feed', (text) => text.replace('\n', '')],
    ['its result', (text) => text.slice(0, -1)],
    ['a known format', (text) => text.replace('4|', '5|')],
  ])('is what a record that lacks %s gives', async (namespace, corrupt) => {
    const { cache } = watchedCache(redis.url, { namespace })
    const get = cachedMethod({ cache, key: 'k', resultTags: () => ['t'] })
    await get().then(() => cache.idle())
    const key = await redis.cli('KEYS', `@wrap:${namespace}:entry:*`)
    await redis.cli('SET', key, corrupt(await redis.cli('GET', key)))
    expect([await get(), await get()]).toEqual([2, 2])
  })
})
