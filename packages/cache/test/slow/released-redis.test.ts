import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { buildRelease } from '../../../compat/test/slow/support/release.ts'
import { BUILT, libraryIn } from '../simulation/library.js'
import { startRedis } from '../support/servers.js'

/** One program, on either version. Each result says which version loaded it. */
function start({ Cache, CacheEach, createRedisCache }, url, version) {
  const cache = createRedisCache(url, { namespace: 'shop', timeout: '20s' })
  onTestFinished(() => cache.close())
  class Shop {
    @Cache({ cache, key: 'product:{0}', tags: ['maker-{0}'] }) async product(id) {
      return { version, since: new Date(0), sizes: new Set([1n]) }
    }
    @Cache({ cache, key: 'cart:{0}', ttl: '1h', tags: ['owner-{return.owner}'] }) async cart(id) {
      return { ...(await this.product(id)), owner: 7, version }
    }
    @CacheEach({ cache, key: 'stock:{0[*]}', by: 'id', absentTtl: '1h' }) async stock(ids) {
      return version === 'release' ? [{ id: 1, version }] : ids.map((id) => ({ id, version }))
    }
    @Cache({ cache, key: 'large', version: 2 }) async large() {
      return { version, text: ':"'.repeat(1000) }
    }
    @Cache({ cache, key: 'raw', serialize: false }) async raw() {
      return { version }
    }
  }
  const shop = new Shop()
  const readAll = async () => [
    await shop.cart(1),
    await shop.cart(2),
    await shop.product(1),
    ...(await shop.stock([1, 2])),
    await shop.large(),
    await shop.raw(),
    await cache.remember('plain', () => ({ version })),
  ]
  return { cache, readAll }
}

test('a Redis that f794ddc filled is served whole, and invalidations reach its entries', async () => {
  const [folder, redis] = await Promise.all([buildRelease('f794ddc'), startRedis()])
  onTestFinished(() => redis.dispose().then(() => rmSync(folder, { recursive: true })))
  const release = start(libraryIn(join(folder, 'packages/cache/dist')), redis.url, 'release')
  const stored = await release.readAll()
  await release.cache.close()

  const { cache, readAll } = start(libraryIn(BUILT), redis.url, 'today')
  expect([await readAll(), cache.stats().misses]).toStrictEqual([stored, 0])
  const reloaded = async () => (await readAll()).flatMap(({ version }, place) => (version === 'today' ? place : []))
  await cache.invalidateTag('maker-1')
  expect(await reloaded()).toEqual([0, 2])
  await cache.invalidateTag('owner-7')
  expect(await reloaded()).toEqual([0, 1, 2])
  await cache.clear()
  expect(await reloaded()).toEqual([0, 1, 2, 3, 4, 5, 6, 7])
})
