import { AroundTransaction, aroundTransaction, Cache, cached, cacheObserver, cacheOf, createCache } from '@wrap/cache'
import { observe } from '@wrap/core/observers'
import { describe, expect, test, vi } from 'vitest'
import { gate } from '../../../core/test/support/gate.js'
import { cachedMethod, inTurn } from '../support/subject.js'

/** Opens a transaction, does `first` in it, and leaves it open until `commit` or `rollBack`. */
async function begin(first) {
  const [begun, end] = [gate(), gate()]
  const ended = aroundTransaction(async () => {
    begun.open(await first())
    await end.promise
  })
  ended.catch(begun.fail)
  return {
    result: await begun.promise,
    commit: () => end.open() ?? ended,
    rollBack: () => end.fail(new Error('rolled back')) ?? expect(ended).rejects.toThrow('rolled back'),
  }
}

export function describeTransactions(context) {
  const reader = (options) => cachedMethod({ key: 'user:{0}', ttl: '1h', tags: ['users'], ...options })

  describe('a cached call in a transaction', () => {
    test('runs each time, and neither reads nor stores', async () => {
      const get = reader()
      await inTurn(get, [[1], [1]])
      expect(await aroundTransaction(() => inTurn(get, [[1], [1], [2], [2]]))).toEqual([2, 3, 4, 5])
      expect(await inTurn(get, [[1], [2]])).toEqual([1, 6])
      expect(context.cache.stats()).toMatchObject({ hits: 2, misses: 2, loads: 2 })
    })

    test('joins no load, and is joined by no call', async () => {
      const get = reader()
      const outer = get.hold()
      const loading = get(1)
      await outer.reached
      expect(await aroundTransaction(() => Promise.all([get(1), get(1)]))).toEqual([2, 3])
      outer.release()
      await loading

      const inner = get.hold()
      const transaction = aroundTransaction(() => get(2))
      await inner.reached
      expect(await get(2)).toBe(5)
      inner.release()
      expect([await transaction, await get(2)]).toEqual([4, 5])
    })

    test('is served no stale result, and starts no refresh', async () => {
      const get = reader({ staleWhileRevalidate: '1h', staleIfError: '1h' })
      await get(1)
      vi.advanceTimersByTime(3_600_000)
      const hold = get.hold()
      const failing = aroundTransaction(() => get(1))
      hold.fail(new Error('deadlock'))
      await expect(failing).rejects.toThrow('deadlock')
      await context.cache.idle()
      expect(get.runs).toBe(2)
    })

    test('needs no key, so it may be given the transaction', async () => {
      const get = cachedMethod()
      expect(await aroundTransaction(() => get(1, { commit() {} }))).toBe(1)
    })

    test('just runs by remember, cached, cacheObserver and refresh too, and on any cache', async () => {
      let runs = 0
      const client = { get: async () => ++runs }
      const [view, observed] = [cached(client), observe(client, [cacheObserver({ get: {} })])]
      const other = createCache()
      const ways = [
        () => context.cache.remember('k', client.get),
        () => other.remember('k', client.get),
        () => view.get(),
        () => observed.get(),
      ]
      const all = () =>
        inTurn(
          (way) => way(),
          ways.map((way) => [way]),
        )
      expect([await all(), await aroundTransaction(all), await all()]).toEqual([
        [1, 2, 3, 4],
        [5, 6, 7, 8],
        [1, 2, 3, 4],
      ])
      expect([await aroundTransaction(() => cacheOf(view, 'get').refresh()), await view.get()]).toEqual([9, 10])
    })

    test('keeps the load that made it from being stored, at any depth', async () => {
      const get = reader()
      const middle = cachedMethod({ key: 'middle' }, () => aroundTransaction(() => get(1)))
      const outer = cachedMethod({ key: 'outer' }, middle)
      const remembering = cachedMethod({ key: 'remembering' }, () =>
        aroundTransaction(() => context.cache.remember('k', () => remembering.runs)),
      )
      expect([await outer(), await outer(), await remembering(), await remembering()]).toEqual([1, 2, 1, 2])
    })

    test('does not do that to a load that only writes in one, or that has inherit: false', async () => {
      const [get, write] = [reader(), cachedMethod({ invalidates: ['log'] })]
      const writing = cachedMethod({ key: 'writing' }, () => aroundTransaction(write))
      const report = cachedMethod({ key: 'report', inherit: false }, () => aroundTransaction(() => get(1)))
      expect([await writing(), await writing(), await report(), await report()]).toEqual([1, 1, 1, 1])
    })
  })

  describe('an invalidation in a transaction', () => {
    const WAYS = {
      'a write by key': () => cachedMethod({ invalidates: ['user:{0}'] })(1),
      'a write by tag': () => cachedMethod({ invalidatesTags: ['{return}'] }, () => 'users')(),
      'a cached method that invalidates': () => cachedMethod({ key: 'index', invalidatesTags: ['users'] })(),
      invalidate: () => context.cache.invalidate('user:1'),
      invalidateTag: () => context.cache.invalidateTag('users'),
      clear: () => context.cache.clear(),
      cacheOf: (get) => cacheOf(get.subject, 'run').invalidate(1),
    }

    describe.each(['commit', 'rollBack'])('waits for its %s', (end) => {
      test.each(Object.entries(WAYS))('%s', async (_, invalidate) => {
        const get = reader()
        await get(1)
        const transaction = await begin(() => invalidate(get))
        expect([await get(1), context.cache.stats().invalidations]).toEqual([1, 0])
        await transaction[end]()
        expect([context.cache.stats().invalidations, await get(1)]).toEqual([1, 2])
      })
    })

    test('reaches what was loaded, or was still loading, before the commit', async () => {
      const get = reader()
      const transaction = await begin(() => context.cache.invalidate('user:1', 'user:2'))
      await get(1)
      const hold = get.hold()
      const loading = get(2)
      await hold.reached
      await transaction.commit()
      hold.release()
      expect([await loading, await get(1), await get(2)]).toEqual([2, 3, 4])
    })

    test('is sent once with the others, to each cache its own', async () => {
      const [other, events] = [createCache(), []]
      for (const cache of [context.cache, other])
        cache.on('invalidate', (event) => events.push([cache === other, event]))
      await aroundTransaction(async () => {
        for (const key of ['a', 'b', 'a']) await context.cache.invalidate(key)
        await context.cache.invalidateTag('t')
        await other.invalidate('c')
      })
      expect(Object.fromEntries(events)).toEqual({
        false: { keys: ['a', 'b'], tags: ['t'], all: false },
        true: { keys: ['c'], tags: [], all: false },
      })
      expect(events).toHaveLength(2)
    })

    test('waits for the outermost, also when an inner one fails', async () => {
      const get = reader()
      await inTurn(get, [[1], [2]])
      const outer = await begin(async () => {
        await aroundTransaction(() => context.cache.invalidate('user:1'))
        const savepoint = await begin(() => context.cache.invalidate('user:2'))
        await savepoint.rollBack()
        return get(1)
      })
      expect([outer.result, await get(1), await get(2)]).toEqual([3, 1, 2])
      await outer.commit()
      expect(await inTurn(get, [[1], [2]])).toEqual([4, 5])
    })

    test('does not wait for another transaction, and none outside waits for it', async () => {
      const get = reader()
      await inTurn(get, [[1], [2], [3]])
      const [first, second] = [
        await begin(() => context.cache.invalidate('user:1')),
        await begin(() => context.cache.invalidate('user:2')),
      ]
      await second.commit()
      await context.cache.invalidate('user:3')
      expect(await inTurn(get, [[1], [2], [3]])).toEqual([1, 4, 5])
      await first.commit()
    })

    test('is not lost when its work outlives the transaction', async () => {
      const [get, write] = [reader(), cachedMethod({ invalidates: ['user:1'] })]
      // Keeps the async context in use.
      const unrelated = await begin(() => {})
      const hold = write.hold()
      const [afterwards] = await aroundTransaction(() => [write().then(() => inTurn(get, [[1], [1]]))])
      await get(1)
      hold.release()
      expect(await afterwards).toEqual([2, 2])
      await unrelated.commit()
    })

    test('waits for an inner transaction that outlives the outer one', async () => {
      const get = reader()
      await get(1)
      const go = gate()
      const [beginning] = await aroundTransaction(() => [
        begin(() => go.promise.then(() => context.cache.invalidate('user:1')).then(() => get(1))),
      ])
      go.open()
      const inner = await beginning
      expect([inner.result, await get(1)]).toEqual([2, 1])
      await inner.commit()
      expect(await get(1)).toBe(3)
    })
  })

  describe('aroundTransaction', () => {
    test('gives the result of a function, also of one that is synchronous or returns a query builder', async () => {
      const get = reader()
      await get(1)
      // biome-ignore lint/suspicious/noThenProperty: a query builder runs when it is awaited
      const builder = { then: (resolve) => resolve(get(1)) }
      expect([await aroundTransaction(() => 'done'), await aroundTransaction(() => builder)]).toEqual(['done', 2])
    })

    test('as a decorator, keeps its class’s @Cache off the method, but not the method’s own', async () => {
      let runs = 0
      @Cache({ ttl: '1h', methods: 'all' })
      class Orders {
        @AroundTransaction() async checkout() {
          return ++runs
        }
        @Cache({ key: 'report' }) @AroundTransaction() async report() {
          return ++runs
        }
      }
      const orders = new Orders()
      expect([await orders.checkout(), await orders.checkout(), await orders.report()]).toEqual([1, 2, 3])
      expect(await cacheOf(orders, 'report').peek()).toEqual({ value: 3 })
    })

    test('is a decorator too, with or without a call', async () => {
      const [get, seen] = [reader(), []]
      class Orders {
        fee = 5
        @AroundTransaction() async checkout(cents) {
          await this.pay()
          seen.push(await get(1), context.cache.stats().invalidations)
          return cents + this.fee
        }
        @AroundTransaction @Cache({ invalidates: ['user:1'] }) async pay() {}
      }
      await get(1)
      expect([await new Orders().checkout(10), seen, await get(1)]).toEqual([15, [2, 0], 3])
      await new Orders().pay()
      expect(await get(1)).toBe(4)
    })
  })
}
