import { Cache } from '@wrap/cache'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { cachedMethod, collectEvents, nextEvent } from '../support/subject.js'

export function describeLoads(context) {
  describe('loads', () => {
    test('1,000 concurrent calls for one cold key run the method once', async () => {
      const get = cachedMethod({ key: 'k', tags: ['a', 'b'] })
      expect(new Set(await Promise.all(Array.from({ length: 1000 }, () => get())))).toEqual(new Set([1]))
      expect(context.cache.stats()).toMatchObject({ misses: 1000, loads: 1 })
    })

    test('so do calls that arrive at every stage of the load', async () => {
      const get = cachedMethod({ key: 'k', tags: ['a'] })
      const calls = []
      for (let turn = 0; turn < 400; turn++) {
        calls.push(get())
        await (turn % 4 === 3 && turn > 100 ? new Promise(setImmediate) : undefined)
      }
      expect(new Set(await Promise.all(calls))).toEqual(new Set([1]))
    })

    test('cold keys that share a new tag do not kill each other', async () => {
      const get = cachedMethod({ key: 'k{0}', tags: ['shared'] })
      const all = () => Promise.all(Array.from({ length: 100 }, (_, id) => get(id)))
      expect(await all()).toEqual(await all())
    })

    test('an error reaches every waiter, and is not stored', async () => {
      const get = cachedMethod({ key: 'k' })
      const [hold, error] = [get.hold(), new Error('no')]
      const first = get()
      await hold.reached
      const missed = nextEvent(context.cache, 'miss')
      const outcomes = Promise.allSettled([first, get()])
      await missed
      hold.fail(error)
      expect((await outcomes).map(({ reason }) => reason)).toEqual([error, error])
      expect(await get()).toBe(2)
    })

    test('after maxWait a caller runs the method itself', async () => {
      const get = cachedMethod({ key: 'k', maxWait: '20ms' })
      const hold = get.hold()
      const stuck = get()
      await hold.reached
      expect([await get(), await get()]).toEqual([2, 2])
      hold.release()
      expect([await stuck, await get()]).toEqual([1, 2])
    })

    test('a load that has been given up on is not waited for again', async () => {
      const options = { key: 'k', ttl: 0 }
      const [impatient, patient] = ['20ms', Infinity].map((maxWait) => cachedMethod({ ...options, maxWait }))
      const hold = impatient.hold()
      const stuck = impatient()
      await hold.reached
      expect([await impatient(), await patient()]).toEqual([2, 1])
      hold.release()
      await stuck
    })

    test('a method that calls itself with its own key does not wait for itself', async () => {
      class Client {
        @Cache({ key: 'k', maxWait: Infinity }) async get(retries) {
          await new Promise(setImmediate)
          return retries ? `retried ${await this.get(retries - 1)}` : 'done'
        }
      }
      expect([await new Client().get(2), await new Client().get(0)]).toEqual(Array(2).fill('retried retried done'))
    })

    test('nor does an override that calls super under the same key', async () => {
      class Base {
        @Cache({ key: 'user:{id}', maxWait: Infinity }) async get(id) {
          return `base ${id}`
        }
      }
      class Derived extends Base {
        @Cache({ key: 'user:{id}', maxWait: Infinity }) async get(id) {
          await new Promise(setImmediate)
          return `derived ${await super.get(id)}`
        }
      }
      expect([await new Derived().get(1), await new Derived().get(1)]).toEqual(Array(2).fill('derived base 1'))
    })

    test('remember caches any function, under plain text', async () => {
      const load = vi.fn(() => ({ eur: 1 }))
      const rates = () => context.cache.remember('rates:{0}', load, { ttl: '1m', tags: [7] })
      expect([await rates(), await rates(), load.mock.calls]).toEqual([{ eur: 1 }, { eur: 1 }, [[]]])
      await context.cache.invalidateTag('7')
      await rates()
      expect(load).toHaveBeenCalledTimes(2)
    })

    test('events and stats tell what happened', async () => {
      const { cache } = context
      const heard = []
      const stops = ['hit', 'miss', 'invalidate'].map((name) => cache.on(name, (event) => heard.push([name, event])))
      const get = cachedMethod({ key: 'user:{0}' })
      await get(7)
      await get(7)
      await cache.invalidateTag('t')
      for (const stop of stops) stop()
      await get(7)
      const call = { key: 'user:7', source: 'Subject.run' }
      expect(heard).toEqual([
        ['miss', { ...call, cause: 'absent' }],
        ['hit', call],
        ['invalidate', { keys: [], tags: ['t'], all: false }],
      ])
      expect(cache.stats()).toEqual({ hits: 2, misses: 1, stale: 0, loads: 1, invalidations: 1, errors: 0 })
    })

    test('a miss says whether its entry was absent, had expired or was invalidated, and by what', async () => {
      vi.useFakeTimers({ toFake: ['Date'] })
      onTestFinished(() => vi.useRealTimers())
      const { cache } = context
      const misses = collectEvents(cache, 'miss')
      const price = cachedMethod({ key: 'price' })
      const get = cachedMethod({ key: 'cart', ttl: '1h', tags: ['carts', 'of-{return}'] }, () => price().then(() => 7))
      const changes = [
        () => {},
        () => cache.invalidate('cart'),
        () => cache.invalidateTag('carts'),
        () => cache.invalidateTag('of-7'),
        () => cache.invalidate('price'),
        () => cache.clear(),
        () => vi.advanceTimersByTime(3_600_000),
      ]
      for (const change of changes) await cache.idle().then(change).then(get)
      const by = (keys, tags) => ({ cause: 'invalidated', invalidatedBy: { keys, tags } })
      expect(misses.filter(({ key }) => key === 'cart').map(({ key, source, ...cause }) => cause)).toEqual([
        { cause: 'absent' },
        by(['cart'], []),
        by([], ['carts']),
        by([], ['of-7']),
        by(['price'], []),
        by([], []),
        { cause: 'expired' },
      ])
    })

    test('a cache that is disabled or closed runs every call', async () => {
      const get = cachedMethod()
      await get()
      await context.cache.close()
      expect([await get(), await get()]).toEqual([2, 3])
      context.open({ enabled: false })
      expect([await get(), await get()]).toEqual([4, 5])
    })
  })
}
