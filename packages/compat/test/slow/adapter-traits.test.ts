import { randomUUID } from 'node:crypto'
import { join } from 'node:path'
import { createCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import { describe, expect, onTestFinished, test } from 'vitest'
import { startLink } from '../../../cache/test/support/link.ts'
import { startMariaDb } from '../../../cache/test/support/other-servers.ts'
import { startRedis, until } from '../../../cache/test/support/servers.ts'
import { cachedMethod, repeats } from '../../../cache/test/support/subject.ts'
import { adapter, Keyv, require, STORES } from './support/keyv-adapters.ts'
import { createFolder } from './support/outside.ts'

async function started(start) {
  const server = await start()
  onTestFinished(() => server.dispose())
  return server
}

function cacheOver(store, options) {
  const cache = createCache({ store, timeout: '20s', ...options })
  onTestFinished(() => cache.close().then(() => store.disconnect()))
  const errors = []
  cache.on('error', (error) => errors.push(error))
  return Object.assign(cache, { errors })
}

describe.each(['Memcached', '@keyv/valkey'])('%s resends a write whose reply was lost', (name) => {
  test.each([
    ['key:row', (cache) => cache.invalidate('row')],
    ['tag:rows', (cache) => cache.invalidateTag('rows')],
    ['all', (cache) => cache.clear()],
  ])('and the token of %s brings nothing back', async (token, invalidate) => {
    const { start, open } = STORES[name]
    const server = await started(start)
    const link = await startLink(server.port)
    const [first, second] = [link, server].map((address) => cacheOver(open(address)))
    let row = 'old'
    const [getFirst, getSecond] = [first, second].map((cache) =>
      cachedMethod({ cache, key: 'row', tags: ['rows'] }, () => row),
    )
    // All other tokens exist, so that this is the one write.
    await getSecond()
    await invalidate(second)

    const lost = link.loseReply(new RegExp(`token:${token}[^]*"value"`))
    const load = getFirst.hold()
    const resending = getFirst()
    await lost.reached
    expect(await getSecond()).toBe('old')
    row = 'new'
    await invalidate(second)
    lost.release()
    await load.reached
    expect([await getSecond(), first.errors]).toEqual(['new', []])
    load.release()
    await resending
  })
})

describe('Memcached', () => {
  const { start, open } = STORES.Memcached

  test.each(['300ms', '11s', '1h', '29d', '30d', '90d', undefined])('keeps an entry whose ttl is %s', async (ttl) => {
    const cache = cacheOver(open(await started(start)))
    // A short one may run out before the second call.
    await until('there is a hit', async () => {
      const get = cachedMethod({ cache, key: randomUUID(), tags: ['t'], ...(ttl && { ttl }) })
      return repeats(get)
    })
    expect(cache.errors).toEqual([])
  })

  test('takes keys of any length in bytes, and keeps them apart', async () => {
    const cache = cacheOver(open(await started(start), { namespace: 'a-long-namespace-of-the-keyv' }))
    const get = cachedMethod({ cache, key: '{0}', tags: ['{0}'] })
    const keys = Array.from({ length: 130 }, (_, length) =>
      ['語', '😀', 'k'].map((char) => char.repeat(length + 1)),
    ).flat()
    const all = () => Promise.all(keys.map((key) => get(key)))
    const first = await all()
    expect([await all(), new Set(first).size]).toEqual([first, keys.length])
    await cache.invalidate('語'.repeat(80))
    await cache.invalidateTag('語'.repeat(81))
    await all()
    expect([get.runs, cache.errors]).toEqual([keys.length + 2, []])
  })

  test('a call that misses deletes nothing that another has written', async () => {
    const cache = cacheOver(open(await started(start)))
    const get = cachedMethod({ cache, key: 'row' })
    const calls = []
    for (let call = 0; call < 50; call++) {
      calls.push(get())
      await new Promise(setImmediate)
    }
    await Promise.all(calls)
    expect([await get(), get.runs]).toEqual([1, 1])
  })
})

test.each([
  ['Memcached', 1_100_000, STORES.Memcached.start],
  ['MariaDB', 70_000, startMariaDb],
])('on %s, results of %d characters are refused, and others stored all the same', async (name, length, start) => {
  const cache = cacheOver(STORES[name].open(await started(start)))
  const get = cachedMethod({ cache, key: 'row:{0}' })
  for (let round = 0; round < 3; round++) {
    await Promise.all([1, 2, 3].map((id) => cache.remember(`large:${id}`, () => 'x'.repeat(length))))
    expect(await get(round)).toBe(await get(round))
  }
  expect(cache.errors).toHaveLength(9)
})

describe('what the table of stores warns of', () => {
  test('@keyv/valkey’s useRedisSets lists keys that have expired', async () => {
    const redis = await started(startRedis)
    const cache = cacheOver(new Keyv(adapter('@keyv/valkey', redis.url)))
    await cache.remember('k', () => 1, { ttl: 1 })
    await until('the entry has expired', async () => (await redis.cli('KEYS', '*:entry:*')) === '')
    expect(await redis.cli('SMEMBERS', 'namespace:keyv')).toContain(':entry:k')
  })

  test('in the table that @keyv/mysql makes, keys that differ in case or accents cost misses, and no more', async () => {
    const cache = cacheOver(STORES.MariaDB.open(await started(startMariaDb)))
    const keys = ['cafe', 'Cafe', 'café', 'cafe ']
    let version = 0
    const get = cachedMethod({ cache, key: '{0}' }, (key) => `${key} ${version}`)
    for (const written of keys) {
      await Promise.all(keys.map((key) => get(key)))
      version++
      await cache.invalidate(written)
      expect(await get(written)).toBe(`${written} ${version}`)
      for (const key of keys) expect(await get(key)).toMatch(new RegExp(`^${key} \\d$`))
    }
    expect(get.runs).toBeGreaterThan(2 * keys.length)
  })

  test('keyv-file does not see what another process wrote', async () => {
    const { KeyvFile } = require('keyv-file')
    const filename = join(createFolder().path, 'cache.json')
    const open = () => cacheOver(new Keyv(new KeyvFile({ filename, writeDelay: 0 })))
    const first = open()
    await first.remember('k', () => 'old')
    const second = open()
    expect(await second.remember('k', () => 'missed')).toBe('old')
    await first.invalidate('k')
    expect([await first.remember('k', () => 'new'), await second.remember('k', () => 'new')]).toEqual(['new', 'old'])
  })

  test('a second Keyv on an adapter moves the first one’s keys, so that its invalidations go astray', async () => {
    const redis = await started(startRedis)
    const [shared, ofOther] = [0, 1].map(() => adapter('@keyv/redis', redis.url))
    const [cache, other] = [shared, ofOther].map((store) => cacheOver(new Keyv(store, { namespace: 'cache' })))
    await cache.remember('k', () => 'old')
    new Keyv(shared, { namespace: 'sessions' })
    await cache.invalidate('k')
    expect(await other.remember('k', () => 'new')).toBe('old')
  })

  test('an entry without a ttl stays in Redis after clear, for a day', async () => {
    const redis = await started(startRedis)
    const cache = createRedisCache(redis.url, { timeout: '20s' })
    onTestFinished(() => cache.close())
    await cache.remember('k', () => 1)
    await cache.clear()
    expect(Math.round((await redis.cli('TTL', await redis.cli('KEYS', '*:entry:*'))) / 3600)).toBe(24)
  })
})
