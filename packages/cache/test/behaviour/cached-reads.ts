import { AroundTransaction, aroundTransaction, endCachedReads, outsideTransaction } from '@wrap/cache'
import { describe, expect, test, vi } from 'vitest'
import { gate } from '../../../core/test/support/gate.js'
import { wrapError } from '../../../core/test/support/warnings.js'
import { cachedMethod, inTurn, listMethod, WRITES } from '../support/subject.js'

const withCachedReads = (work) => aroundTransaction(work, { cachedReads: true })
const reader = (options) => cachedMethod({ key: 'row:{0}', ttl: '1h', tags: ['rows'], ...options })

export function describeCachedReads(context) {
  describe('in a transaction with cachedReads,', () => {
    test('a hit is served, and a miss just runs', async () => {
      const get = reader()
      await get(1)
      class Orders {
        @AroundTransaction({ cachedReads: true }) async place() {
          return inTurn(get, [[1], [2], [2]])
        }
      }
      expect([await new Orders().place(), await get(2)]).toEqual([[1, 2, 3], 4])
    })

    test('a list runs for the ids that are no hits, and stores none', async () => {
      const rows = listMethod()
      await rows([1, 2])
      const items = await withCachedReads(() => context.cache.invalidate('row:2').then(() => rows([1, 2, 3])))
      await rows([1, 2, 3])
      expect([items.map(({ run }) => run), rows.asked.slice(1)]).toEqual([
        [1, 2, 2],
        [
          [2, 3],
          [2, 3],
        ],
      ])
    })

    test.each(Object.keys(WRITES))(
      '%s ends the hits on all that stands on it, for this transaction alone',
      async (name) => {
        const get = reader()
        const [outer, unrelated] = [cachedMethod({ key: 'outer' }, () => get(1)), cachedMethod({ key: 'unrelated' })]
        await Promise.all([outer(), unrelated()])
        await withCachedReads(async () => {
          await WRITES[name](context.cache)
          expect([await get(1), await outer(), await unrelated()]).toEqual([2, 3, name === 'clear' ? 2 : 1])
          expect(await outsideTransaction(() => withCachedReads(outer))).toBe(1)
        })
      },
    )

    test('endCachedReads ends all hits, also after a savepoint, and does nothing outside', async () => {
      const get = reader()
      await get(1)
      endCachedReads()
      const seen = await withCachedReads(async () => [
        await get(1),
        (await withCachedReads(async () => endCachedReads())) ?? (await get(1)),
      ])
      expect([seen, await withCachedReads(() => get(1))]).toEqual([[1, 2], 1])
    })

    test('a tag from the result counts too', async () => {
      const get = reader({ resultTags: () => ['late'] })
      await get(1)
      expect(await withCachedReads(() => context.cache.invalidateTag('late').then(() => get(1)))).toBe(2)
    })

    test('what a transaction around it has invalidated is not served, also if that came later', async () => {
      const get = reader()
      await inTurn(get, [[1], [2], [3]])
      await aroundTransaction(async () => {
        await context.cache.invalidate('row:1')
        const later = gate()
        const inner = withCachedReads(() => later.promise.then(() => inTurn(get, [[1], [2], [3]])))
        await aroundTransaction(() => context.cache.invalidate('row:2'))
        later.open()
        expect(await inner).toEqual([4, 5, 3])
      })
    })

    test('what a write under way in it names is not served, in the write or beside it', async () => {
      const get = reader()
      await inTurn(get, [[1], [2]])
      const update = cachedMethod({ invalidates: ['row:{0}'] }, (id) => get(id))
      await withCachedReads(async () => {
        const hold = update.hold()
        const updating = update(1)
        await hold.reached
        expect([await get(1), await get(2), await (hold.release() ?? updating)]).toEqual([4, 2, 3])
      })
    })

    test('an invalidation from outside counts at once', async () => {
      const get = reader()
      const invalidate = (await context.elsewhere?.(context.namespace)) ?? ((method, key) => context.cache[method](key))
      await get(1)
      await withCachedReads(async () => {
        expect(await get(1)).toBe(1)
        await outsideTransaction(() => invalidate('invalidate', 'row:1'))
        expect(await get(1)).toBe(2)
      })
    })

    test('a call joins no load, is served nothing stale, and starts no refresh or check', async () => {
      const cache = context.open({ verify: 1 })
      const get = reader({ staleWhileRevalidate: '1h' })
      const hold = get.hold()
      const loading = get(1)
      await hold.reached
      expect(await withCachedReads(() => get(1))).toBe(2)
      await (hold.release() ?? loading)
      expect(await withCachedReads(() => get(1))).toBe(1)
      await cache.idle()
      vi.advanceTimersByTime(3_600_000)
      expect(await withCachedReads(() => get(1))).toBe(3)
      await cache.idle()
      expect(get.runs).toBe(3)
    })

    test('a call may still be given the transaction', async () => {
      expect(await withCachedReads(() => cachedMethod()(1, { commit() {} }))).toBe(1)
    })

    test('a load around it does not outlast the hit that it was served', async () => {
      const get = reader()
      const outer = cachedMethod({ key: 'outer' }, () => withCachedReads(() => get(1)))
      expect([await get(1), await outer()]).toEqual([1, 1])
      await context.cache.invalidate('row:1')
      expect(await outer()).toBe(2)
    })
  })

  test('cachedReads takes only a boolean', async () => {
    const attempt = async () => aroundTransaction(() => {}, { cachedReads: 'yes' })
    await expect(attempt).rejects.toThrow(wrapError('INVALID_OPTION', 'cachedReads'))
  })

  describe('outsideTransaction', () => {
    test('caches and invalidates at once, and the transaction goes on afterwards', async () => {
      const get = reader()
      await aroundTransaction(() =>
        aroundTransaction(async () => {
          const outside = await outsideTransaction(async () => {
            const before = await inTurn(get, [[1], [1]])
            await context.cache.invalidate('row:1')
            return [...before, await get(1)]
          })
          expect([outside, await get(1)]).toEqual([[1, 1, 2], 3])
        }),
      )
      expect(await get(1)).toBe(2)
    })

    test('lets an independent transaction invalidate at its own end', async () => {
      const get = reader()
      await inTurn(get, [[1], [2]])
      await aroundTransaction(async () => {
        await context.cache.invalidate('row:2')
        await outsideTransaction(() => aroundTransaction(() => context.cache.invalidate('row:1')))
        expect(await outsideTransaction(() => inTurn(get, [[1], [2]]))).toEqual([3, 2])
      })
      expect(await get(2)).toBe(4)
    })

    test('gives its function’s result or error, with no transaction too', async () => {
      expect(await outsideTransaction(() => 7)).toBe(7)
      await expect(outsideTransaction(() => Promise.reject(new Error('hook')))).rejects.toThrow('hook')
    })

    test('in a load leaves its calls that load’s dependencies', async () => {
      const get = reader()
      const outer = cachedMethod({ key: 'outer' }, () => aroundTransaction(() => outsideTransaction(() => get(1))))
      await outer()
      await context.cache.invalidate('row:1')
      expect(await outer()).toBe(2)
    })
  })
}
