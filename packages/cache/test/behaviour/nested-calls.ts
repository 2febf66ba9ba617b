import { cached, cacheObserver, cacheOf, createCache } from '@wrap/cache'
import { observe } from '@wrap/core/observers'
import { describe, expect, test, vi } from 'vitest'
import { gate } from '../../../core/test/support/gate.js'
import { wrapError } from '../../../core/test/support/warnings.js'
import { until } from '../support/servers.js'
import { cachedMethod, inTurn, nextEvent } from '../support/subject.js'

const SECOND = 1000
const HOUR = 3_600_000
const PRICE = { key: 'price:{0}', tags: ['prices', 'price-{0}'], ttl: '1h' }

/** A cached method that does `body`, and returns how many times it has run. */
function outerMethod(body, options) {
  const outer = cachedMethod({ key: 'outer', ttl: '1h', ...options }, async (...args) => {
    const run = outer.runs
    await body(...args)
    return run
  })
  return outer
}

export function describeNestedCalls(context) {
  const BY = [
    ['its key', () => context.cache.invalidate('price:1')],
    ['its tag', () => context.cache.invalidateTag('price-1')],
    ['a tag from its result', () => context.cache.invalidateTag('maker-acme')],
    ['a call that it made', () => context.cache.invalidate('rate')],
  ]

  /** An inner method with each kind of dependency. */
  function priceMethod(options, finish = (price) => price) {
    const rate = cachedMethod({ key: 'rate', ttl: '1h' })
    return cachedMethod({ ...PRICE, tags: [...PRICE.tags, 'maker-{return.maker}'], ...options }, async () =>
      finish({ rate: await rate(), maker: 'acme' }),
    )
  }

  async function expectToDependOn(outer, invalidate) {
    const { runs } = outer
    await context.cache.invalidate('price:2')
    await context.cache.invalidateTag('price-2', 'maker-other')
    expect(await outer()).toBe(runs)
    await invalidate()
    expect(await outer()).toBe(runs + 1)
  }

  describe.each(BY)('an entry dies with an inner call, by %s, when that call', (by, invalidate) => {
    test.each([
      ['loads', {}],
      ['is kept out by unless', { unless: () => true }],
      ['has a ttl of 0', { ttl: 0 }],
      ['is skipped by when', { when: () => false }],
    ])('%s', async (_, options) => {
      const price = priceMethod(options)
      const outer = outerMethod(() => inTurn(price, [[1], [1]]))
      await outer()
      await expectToDependOn(outer, invalidate)
    })

    test('is a hit', async () => {
      const price = priceMethod()
      const outer = outerMethod(() => price(1))
      await inTurn(price, [[1], [1], [1]])
      await outer()
      expect(price.runs).toBe(1)
      await expectToDependOn(outer, invalidate)
    })

    /** What is built on a stale result is stale too, so it is served only by a stale mode. */
    async function expectStaleToDependOn(outer) {
      const state = async () => (await cacheOf(outer.subject, 'run').explain()).state
      await context.cache.idle()
      expect(await state()).toBe('stale')
      await invalidate()
      expect(await outer()).toBe(2)
    }

    test('is served stale', async () => {
      const price = priceMethod({ ttl: '1m', staleWhileRevalidate: '1h' })
      const outer = outerMethod(() => price(1), { staleWhileRevalidate: '1h' })
      await price(1)
      vi.advanceTimersByTime(60 * SECOND)
      const refresh = price.hold()
      await outer()
      await refresh.reached
      expect(context.cache.stats().stale).toBe(1)
      refresh.release()
      await expectStaleToDependOn(outer)
    })

    test('is served stale after an error', async () => {
      const price = priceMethod({ ttl: '1m', staleIfError: '1h' }, (found) =>
        price.runs === 2 ? Promise.reject(new Error('down')) : found,
      )
      const outer = outerMethod(() => price(1), { staleWhileRevalidate: '1h' })
      await price(1)
      vi.advanceTimersByTime(60 * SECOND)
      await outer()
      expect(context.warnings.splice(0)).toEqual([wrapError('REFRESH_FAILED', 'a refresh failed')])
      await expectStaleToDependOn(outer)
    })

    /** Lets an outer load join a load of `price(1)` that has begun, and then ends that with `end`. */
    async function joinLoad(price, outer, end) {
      // On a Keyv the outer load would replace a namespace's token that was made for a ttl of 0.
      await context.cache.remember('first', () => 1)
      const hold = price.hold()
      const first = price(1).catch(() => {})
      await hold.reached
      const { misses } = context.cache.stats()
      const second = outer()
      await until('the inner call has missed', () => context.cache.stats().misses === misses + 2)
      end(hold)
      await Promise.all([first, second])
      expect(price.runs).toBe(1)
    }

    test.each([
      ['joins a load', {}],
      ['joins a load that is not stored', { ttl: 0 }],
    ])('%s', async (_, options) => {
      const price = priceMethod(options)
      const outer = outerMethod(() => price(1))
      await joinLoad(price, outer, (hold) => hold.release())
      await expectToDependOn(outer, invalidate)
    })

    test('has a result that cannot be stored', async () => {
      const price = priceMethod({}, (found) => ({ ...found, format() {} }))
      const outer = outerMethod(() => price(1))
      await outer()
      expect(context.warnings.splice(0)).toEqual([wrapError('UNSTORABLE_VALUE', 'a function')])
      await expectToDependOn(outer, invalidate)
    })

    // A call that fails has no result.
    if (by.includes('result')) return

    test('fails and is caught', async () => {
      const price = priceMethod({}, () => Promise.reject(new Error('no such product')))
      const outer = outerMethod(() => price(1).catch(() => {}))
      await outer()
      await expectToDependOn(outer, invalidate)
    })

    test('joins a load that fails', async () => {
      const price = priceMethod()
      const outer = outerMethod(() => price(1).catch(() => {}))
      await joinLoad(price, outer, (hold) => hold.fail(new Error('no such product')))
      await expectToDependOn(outer, invalidate)
    })
  })

  describe('nested calls', () => {
    test('count at any depth, across awaits, timers and methods that only write', async () => {
      const price = cachedMethod(PRICE)
      const write = cachedMethod({ invalidates: ['unrelated'] }, () => price(1))
      const level = cachedMethod({ key: 'level:{0}' }, async (depth) => {
        await new Promise((resolve) => setTimeout(resolve))
        return depth ? level(depth - 1) : write()
      })
      expect([await level(10), await level(10), level.runs]).toEqual([1, 1, 11])
      await context.cache.invalidate('level:5')
      expect([await level(10), level.runs]).toEqual([1, 17])
      await context.cache.invalidate('price:1')
      expect([await level(10), level.runs]).toEqual([2, 28])
    })

    test('of loads that overlap are kept apart', async () => {
      const price = cachedMethod(PRICE)
      const [bothStarted, started] = [gate(), new Set()]
      const cart = cachedMethod({ key: 'cart:{0}' }, async (id) => {
        if (started.add(id).size === 2) bothStarted.open()
        await bothStarted.promise
        return price(id)
      })
      await Promise.all([cart(1), cart(2), price(3)])
      await context.cache.invalidate('price:1', 'price:3')
      await inTurn(cart, [[1], [2]])
      expect(cart.runs).toBe(3)
    })

    const FORMS = {
      remember: (load) => {
        const call = () => context.cache.remember(load.name, load)
        return { call, invalidate: () => context.cache.invalidate(load.name) }
      },
      cached: (load) => {
        const view = cached({ load })
        return { call: () => view.load(), invalidate: () => cacheOf(view, 'load').invalidate() }
      },
      cacheObserver: (load) => {
        const client = observe({ load }, [cacheObserver({ load: { key: load.name } })])
        return { call: () => client.load(), invalidate: () => context.cache.invalidate(load.name) }
      },
    }
    test.each(Object.keys(FORMS))('count in %s, as the inner call and as the outer', async (form) => {
      let runs = 0
      const loadInner = async () => ++runs
      const inner = FORMS[form](loadInner)
      const middle = cachedMethod({}, inner.call)
      const loadOuter = async () => middle()
      const outer = FORMS[form](loadOuter)
      expect([await outer.call(), await outer.call(), context.cache.stats().hits]).toEqual([1, 1, 1])
      await inner.invalidate()
      expect(await outer.call()).toBe(2)
    })

    test('under the entry’s own key add their tags, as when an override calls super', async () => {
      const base = cachedMethod({ key: 'outer', tags: ['base'] })
      const outer = outerMethod(base)
      await outer()
      await expectToDependOn(outer, () => context.cache.invalidateTag('base'))
    })

    test('that are still running when the load ends count too', async () => {
      const price = cachedMethod(PRICE)
      const hold = price.hold()
      let running
      const outer = outerMethod(() => {
        running = price(1)
      })
      await outer()
      hold.release()
      await running
      await expectToDependOn(outer, () => context.cache.invalidateTag('price-1'))
      await running
    })

    test('that start after the load has ended add nothing', async () => {
      const [price, ended, other] = [cachedMethod(PRICE), gate(), cachedMethod({ key: 'other' })]
      let later
      const outer = outerMethod(() => {
        later = ended.promise.then(() => price(1))
      })
      // With a load open, calls do look for the one that they were made in.
      const hold = other.hold()
      const unrelated = other()
      await outer()
      ended.open()
      await later
      hold.release()
      await unrelated
      await context.cache.invalidate('price:1')
      expect([await outer(), await other()]).toEqual([1, 1])
    })

    test('on another cache keep every entry around them from being stored, unless it inherits nothing', async () => {
      const price = cachedMethod({ ...PRICE, cache: createCache() })
      const middle = cachedMethod({ key: 'middle' }, () => price(1))
      const outer = outerMethod(middle)
      expect([await outer(), await outer(), middle.runs, price.runs]).toEqual([1, 2, 2, 1])
      expect(context.warnings.splice(0)).toEqual([wrapError('HIDDEN_DEPENDENCY', /another cache.*inherit: false/)])
      const advised = outerMethod(() => price(1), { inherit: false })
      expect([await advised(), await advised()]).toEqual([1, 1])
    })

    test('that cannot be keyed keep every entry around them from being stored', async () => {
      const price = cachedMethod(PRICE)
      const middle = cachedMethod({ key: 'middle' }, () => price(() => {}))
      const outer = outerMethod(middle)
      expect([await outer(), await outer(), middle.runs]).toEqual([1, 2, 2])
      expect(context.warnings.splice(0)).toEqual([
        wrapError('UNKEYABLE_VALUE', /Subject.run: the key holds a function.* the cached call that made it was not/),
      ])
    })

    test('are not served stale in either mode once one is invalidated', async () => {
      const price = cachedMethod(PRICE)
      const outer = outerMethod(() => price(1), { ttl: '1m', staleWhileRevalidate: '1h', staleIfError: '1h' })
      await outer()
      vi.advanceTimersByTime(60 * SECOND)
      await context.cache.invalidate('price:1')
      const hold = outer.hold()
      const call = outer()
      await hold.reached
      hold.fail(new Error('down'))
      await expect(call).rejects.toThrow('down')
    })

    test('that when skips because they cannot be keyed still hand on their tags', async () => {
      const search = cachedMethod({ tags: ['prices'], when: (filter) => typeof filter !== 'function' })
      const outer = outerMethod(() => search(() => true))
      await outer()
      await expectToDependOn(outer, () => context.cache.invalidateTag('prices'))
    })

    test.each(['a', 'b'])('with one key and different tags each hand on their own: %s', async (invalidated) => {
      const inner = cachedMethod({ key: 'inner', tags: ['{0}'] })
      const [bothStarted, started] = [gate(), new Set()]
      const outer = cachedMethod({ key: 'outer:{0}' }, async (tag) => {
        if (started.add(tag).size === 2) bothStarted.open()
        await bothStarted.promise
        return inner(tag)
      })
      await Promise.all([outer('a'), outer('b')])
      await context.cache.invalidateTag(invalidated)
      await outer(invalidated)
      expect(outer.runs).toBe(3)
    })

    test('whose promise is handed out unfinished keep what awaits it from being stored', async () => {
      const price = cachedMethod(PRICE)
      const hold = price.hold()
      const middle = cachedMethod({ key: 'middle', serialize: false }, async () => {
        const later = price(1)
        if (middle.runs > 1) return later.then(() => ({ later: 'new' }))
        await hold.reached
        await context.cache.invalidate('price:1')
        return { later }
      })
      const outer = cachedMethod({ key: 'outer' }, async () => {
        const { later } = await middle()
        hold.release()
        return later
      })
      expect([await outer(), await outer()]).toEqual([1, 'new'])
    })

    test('that invalidate their own tag are depended on as they were stored', async () => {
      const rebuild = cachedMethod({ ...PRICE, invalidatesTags: ['price-{0}'] })
      const outer = outerMethod(() => rebuild(1))
      await outer()
      await expectToDependOn(outer, () => context.cache.invalidateTag('price-1'))
    })

    test('do not stop 1,000 concurrent calls from sharing one load', async () => {
      const price = cachedMethod(PRICE)
      const outer = outerMethod(() => price(1))
      const hold = outer.hold()
      const first = outer()
      await hold.reached
      const missed = nextEvent(context.cache, 'miss')
      const others = Promise.all(Array.from({ length: 1000 }, () => outer()))
      await missed
      hold.release()
      expect(new Set([await first, ...(await others)])).toEqual(new Set([1]))
    })
  })

  describe('inherit: false', () => {
    test('leaves an entry its own key and tags, and hands only those on', async () => {
      const price = cachedMethod(PRICE)
      const report = cachedMethod({ key: 'report', tags: ['by-{return}'], inherit: false }, () => price(1))
      const outer = outerMethod(report)
      await outer()
      await context.cache.invalidate('price:1')
      expect([await outer(), await report(), await price(1)]).toEqual([1, 1, 2])
      await context.cache.invalidateTag('by-1')
      expect([await outer(), await report()]).toEqual([2, 2])
    })

    test('is taken by remember too', async () => {
      const price = cachedMethod(PRICE)
      const report = () => context.cache.remember('report', () => price(1), { inherit: false })
      await report()
      await context.cache.invalidate('price:1')
      expect(await report()).toBe(1)
    })
  })

  describe('an hour’s entry over a ten-second one', () => {
    /** Reads both for just under an hour, and says how often the outer method had to run. */
    async function runsInAnHour(outer, price) {
      const { runs } = outer
      await outer()
      for (const seconds of [11, 30, 11, 60, 600, 1200, 1687]) {
        vi.advanceTimersByTime(seconds * SECOND)
        await price(1)
        await outer()
      }
      return outer.runs - runs
    }

    test('lasts its hour, and no longer', async () => {
      const price = cachedMethod({ ...PRICE, ttl: '10s' })
      const outer = outerMethod(() => price(1))
      expect(await runsInAnHour(outer, price)).toBe(1)
      vi.advanceTimersByTime(SECOND)
      expect(await outer()).toBe(2)
    })

    test.each([10 * SECOND, HOUR / 6])('does so too when the inner one, of %d ms, was there first', async (ttl) => {
      const price = cachedMethod({ ...PRICE, ttl })
      const outer = outerMethod(() => price(1))
      await price(1)
      if (context.isPlainKeyv) {
        await outer()
        vi.advanceTimersByTime(2 * ttl + 25 * SECOND)
        await price(1)
      }
      expect(await runsInAnHour(outer, price)).toBe(1)
    })
  })
}
