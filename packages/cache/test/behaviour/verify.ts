import { Cache, CacheEach, cacheOf } from '@wrap/cache'
import { describe, expect, test } from 'vitest'
import { collectEvents } from '../support/subject.js'

/** Each method is wrong in its own way, or relies on one that is. */
class Shop {
  prices = { 1: 10, 2: 20, 3: 30 }
  asked = []
  tenant = 'north'

  @Cache({ key: 'product:{0}', tags: ['product-{0}'] }) async product(id) {
    return { id, price: this.prices[id] }
  }
  @CacheEach({ key: 'product:{0[*]}', by: 'id', tags: (ids) => [`product-${ids[0]}`] }) async products(ids) {
    this.asked.push(ids)
    return ids.map((id) => ({ id, price: this.prices[id] }))
  }
  @Cache({ key: 'cart' }) async cart() {
    return { lines: [await this.product(1), ...(await this.products([2]))] }
  }
  @Cache({ key: 'settings' }) async settings() {
    return { theme: `${this.tenant} theme` }
  }

  async forget(id) {
    this.prices[id]++
  }
  @Cache({ invalidates: ['product-{0}'] }) async nameATag(id) {
    this.prices[id]++
  }
  @Cache({ invalidates: ['product:{0}'] }) async update(id) {
    this.prices[id]++
  }
}

export function describeVerify(context) {
  describe('verify', () => {
    function setUp() {
      const cache = context.open({ verify: 1, scope: 'class' })
      return { cache, shop: new Shop(), mismatches: collectEvents(cache, 'mismatch') }
    }

    test('finds a write that invalidates nothing, or a tag as a key, and mends the entries', async () => {
      const { cache, shop, mismatches } = setUp()
      const prices = () => Promise.all([1, 2].map(async (id) => (await shop.product(id)).price))
      await prices()
      await Promise.all([shop.forget(1), shop.nameATag(2)])
      expect(await prices()).toEqual([10, 20])
      await cache.idle()
      const expected = [1, 2].map((id) => ({ key: `product:${id}`, source: 'Shop.product', path: 'result.price' }))
      expect(new Set(mismatches)).toEqual(new Set(expected))
      expect(await prices()).toEqual([11, 21])
    })

    test('finds a key without the tenant, and reports it once for many hits', async () => {
      const { cache, shop, mismatches } = setUp()
      await shop.settings()
      const south = Object.assign(new Shop(), { tenant: 'south' })
      await Promise.all([shop.settings(), south.settings(), south.settings()])
      await cache.idle()
      expect(mismatches).toStrictEqual([{ key: 'settings', source: 'Shop.settings', path: 'result.theme' }])
    })

    test('checks the hits of a list in one run, and invalidates only the id that differs', async () => {
      const { cache, shop, mismatches } = setUp()
      await shop.products([1, 2])
      await shop.forget(2)
      await shop.products([1, 2, 3])
      await cache.idle()
      expect(mismatches).toEqual([{ key: 'product:2', source: 'Shop.products', path: 'result.price' }])
      expect(shop.asked.toSorted()).toEqual([[1, 2], [1, 2], [3]])
      const peeks = [1, 2, 3].map((id) => cacheOf(shop, 'product').peek(id))
      expect((await Promise.all(peeks)).map((found) => found?.value.price)).toEqual([10, undefined, 30])
    })

    test('runs the nested calls too, without touching their entries', async () => {
      const { cache, shop, mismatches } = setUp()
      const bypasses = collectEvents(cache, 'bypass')
      await shop.cart()
      await shop.forget(2)
      await shop.cart()
      await cache.idle()
      expect(mismatches).toEqual([{ key: 'cart', source: 'Shop.cart', path: 'result.lines[1].price' }])
      expect(bypasses).toEqual(['Shop.product', 'Shop.products'].map((source) => ({ source, reason: 'verify' })))
      expect(cache.stats()).toMatchObject({ hits: 1, misses: 3, loads: 3 })
    })

    test('reports nothing when the difference is that of a write which invalidates', async () => {
      const { cache, shop, mismatches } = setUp()
      const loads = collectEvents(cache, 'load')
      await shop.cart()
      await Promise.all([shop.cart(), shop.product(1), shop.products([2])])
      await Promise.all([shop.update(1), shop.update(2)])
      await cache.idle()
      expect([mismatches, loads.filter(({ reason }) => reason === 'verify').length]).toEqual([[], 3])
    })
  })
}
