import { CACHE, Cache, configureCache, createCache } from '@wrap/cache'
import { configure, createContainer, findContainer, runInScope } from '@wrap/core'
import { Memoize } from '@wrap/memo'
import { beforeEach, describe, expect, test } from 'vitest'
import { gate } from '../../core/test/support/gate.ts'
import { collectWarnings, wrapError } from '../../core/test/support/warnings.ts'

const warnings = collectWarnings()
let cache
beforeEach(() => {
  cache = configureCache()
})

describe('an entry that is built on a memoized result', () => {
  function createShop() {
    const data = { price: 1, runs: 0, paused: undefined }
    class Shop {
      @Cache({ key: 'price' }) async price() {
        return data.price
      }
      @Memoize({ scope: 'request' }) async memoized() {
        await data.paused
        return this.price()
      }
      @Memoize({ scope: 'request' }) async twiceMemoized() {
        return this.memoized()
      }
      @Memoize async pure() {
        return 1
      }
      @Cache({ key: 'cart:{through}' }) async cart(through) {
        data.runs++
        return this[through]()
      }
    }
    const shop = new Shop()
    const raise = () => ++data.price && cache.invalidate('price')
    return { shop, data, raise, cart: (through) => runInScope(() => shop.cart(through)) }
  }

  test.each(['memoized', 'twiceMemoized'])('follows the cached calls of a %s miss', async (through) => {
    const { cart, data, raise } = createShop()
    expect([await cart(through), await cart(through), data.runs]).toEqual([1, 1, 1])
    await raise()
    expect([await cart(through), warnings]).toEqual([2, []])
  })

  test.each([
    ['memoized', 'memoized'],
    ['twiceMemoized', 'twiceMemoized'],
    ['twiceMemoized', 'memoized'],
  ])('is not stored when it calls %s, and %s was a hit', async (through, before) => {
    const { shop, cart, raise } = createShop()
    await runInScope(() => shop[before]().then(() => shop.cart(through)))
    expect(warnings).toContainEqual(wrapError('HIDDEN_DEPENDENCY', /^Shop.cart: .*memoized result of Shop/))
    await raise()
    expect(await cart(through)).toBe(2)
  })

  test('is not stored when it joins a memoized run that only then makes a cached call', async () => {
    const [{ shop, data, cart, raise }, go] = [createShop(), gate()]
    data.paused = go.promise
    await runInScope(() => Promise.all([shop.memoized(), shop.cart('memoized'), go.open()]))
    await raise()
    expect(await cart('memoized')).toBe(2)
  })

  test('is not stored when a request had memoized that before its own write', async () => {
    let row = 'old'
    class Rows {
      @Cache({ key: 'row' }) @Memoize({ scope: 'request' }) async get() {
        return row
      }
    }
    const rows = new Rows()
    await runInScope(async () => {
      await rows.get()
      row = 'new'
      await cache.invalidate('row')
      await rows.get()
    })
    expect(await runInScope(() => rows.get())).toBe('new')
  })

  test.each([false, true])('is no other user’s, and with a keySpecifier (%s) is stored', async (isSpecified) => {
    let user
    cache = configureCache(isSpecified ? { keySpecifier: () => user } : {})
    class Inbox {
      @Memoize({ scope: 'request' }) user() {
        return user
      }
      @Cache({ key: 'inbox' }) async get() {
        return this.user()
      }
    }
    const inbox = new Inbox()
    const as = (name) => {
      user = name
      return runInScope(() => inbox.user() && inbox.get())
    }
    expect([await as('Ann'), await as('Bob'), await as('Ann')]).toEqual(['Ann', 'Bob', 'Ann'])
    expect(cache.stats().hits).toBe(Number(isSpecified))
  })

  test('is stored when that used no cache', async () => {
    const { shop, data, cart } = createShop()
    await shop.pure()
    expect([await cart('pure'), await cart('pure'), data.runs, warnings]).toEqual([1, 1, 1, []])
  })
})

describe('a load that takes a value from a request’s container', () => {
  function pagesOn(chosen) {
    const root = createContainer().value('greeting', 'Hello').value(CACHE, chosen)
    configure({ container: root })
    class Pages {
      @Cache({ key: 'page:{token}' }) async page(token) {
        return this.part(token)
      }
      @Cache({ key: 'part:{token}' }) async part(token) {
        return findContainer().get(token)
      }
    }
    const pages = new Pages()
    return (user, token) => runInScope({ container: root.child().value('user', user) }, () => pages.page(token))
  }

  test('is not stored, nor is one around it, nor shared with a call that waits', async () => {
    const pageOf = pagesOn(cache)
    expect([await pageOf('Ann', 'user'), await pageOf('Bob', 'user')]).toEqual(['Ann', 'Bob'])
    expect(await Promise.all([pageOf('Cy', 'user'), pageOf('Di', 'user')])).toEqual(['Cy', 'Di'])
    expect(warnings).toContainEqual(wrapError('HIDDEN_DEPENDENCY', /took 'user' .*Give the cache a keySpecifier/))
  })

  test('is stored under a keySpecifier, or if the value is the whole process’s', async () => {
    const specified = createCache({ keySpecifier: () => findContainer().get('user') })
    for (const [chosen, token, results] of [
      [specified, 'user', ['Ann', 'Bob', 'Ann']],
      [cache, 'greeting', ['Hello', 'Hello', 'Hello']],
    ]) {
      const pageOf = pagesOn(chosen)
      expect([await pageOf('Ann', token), await pageOf('Bob', token), await pageOf('Ann', token)]).toEqual(results)
      expect([chosen.stats().hits > 0, warnings]).toEqual([true, []])
    }
  })
})
