import { aroundTransaction } from '@wrap/cache'
import { describe, expect, test, vi } from 'vitest'
import { cachedMethod, collectEvents, listMethod, putMethod } from '../support/subject.js'

const load = (key, reason, stored, source = 'Subject.run') => ({
  key,
  source,
  reason,
  stored,
  duration: expect.any(Number),
})

export function describeLoadEvents(context) {
  describe('the load event', () => {
    test('comes once for a miss that calls share, and for a refresh, but not for a hit or a put', async () => {
      const loads = collectEvents(context.cache, 'load')
      const options = { key: 'row:{0}', ttl: '1m', staleWhileRevalidate: '1h' }
      const get = cachedMethod(options)
      await Promise.all([get(1), get(1)])
      await get(1)
      await context.cache.idle()
      vi.advanceTimersByTime(61_000)
      await get(1)
      await context.cache.idle()
      await putMethod(options)(1)
      await context.cache.remember('k', () => 1)
      await context.cache.idle()
      expect(loads).toEqual([
        load('row:1', 'miss', true),
        load('row:1', 'refresh', true),
        load('k', 'miss', true, 'remember'),
      ])
    })

    test('says that nothing was stored after a failure, an unwanted result, or for an absent id', async () => {
      const loads = collectEvents(context.cache, 'load')
      await cachedMethod({ key: 'fails' }, () => Promise.reject(new Error('down')))().catch(() => {})
      await cachedMethod({ key: 'unwanted', unless: () => true })()
      await listMethod()([1, -1])
      await context.cache.idle()
      expect(loads.slice(0, 2)).toEqual([load('fails', 'miss', false), load('unwanted', 'miss', false)])
      expect(new Set(loads.slice(2))).toEqual(new Set([load('row:1', 'miss', true), load('row:-1', 'miss', false)]))
    })
  })

  describe('the bypass event', () => {
    const FRONTS = {
      'a method': (options) => cachedMethod({ key: 'row:{0}', ...options }),
      'a list': (options) => {
        const get = listMethod(options, () => [])
        return (id) => get([id])
      },
    }

    test.each(Object.entries(FRONTS))('gives the reason, once for each call of %s', async (_, create) => {
      const bypasses = collectEvents(context.cache, 'bypass')
      const skipped = create({ when: () => false })
      await skipped(1)
      await cachedMethod({ key: 'outer' }, () => skipped(1))()
      await aroundTransaction(() => create()(1))
      await create()(() => {})
      await create({ when: () => JSON.parse('') })(1)
      await context.cache.close()
      await create()(1)

      const reasons = ['when', 'when', 'transaction', 'unkeyable', 'unkeyable', 'disabled']
      expect(bypasses).toEqual(reasons.map((reason) => ({ source: 'Subject.run', reason })))
      expect(context.warnings.splice(0).map(({ code }) => code)).toEqual(['UNKEYABLE_VALUE', 'CALLBACK_FAILED'])
      expect(context.cache.stats()).toMatchObject({ hits: 0, misses: 1 })
    })

    test('comes for remember too, and for a call that its own load makes', async () => {
      const { cache } = context
      const bypasses = collectEvents(cache, 'bypass')
      await cache.remember('k', () => cache.remember('k', () => 1))
      await aroundTransaction(() => cache.remember('k', () => 1))
      await cache.remember('', () => 1)
      expect(bypasses).toEqual(
        ['recursion', 'transaction', 'unkeyable'].map((reason) => ({ source: 'remember', reason })),
      )
      expect(context.warnings.splice(0)).toHaveLength(1)
    })

    test('does not come for a write', async () => {
      const bypasses = collectEvents(context.cache, 'bypass')
      const writes = [cachedMethod({ invalidates: ['k'] }), putMethod({ key: 'k' })]
      for (const write of writes) await write().then(() => aroundTransaction(write))
      expect([bypasses, writes.map(({ runs }) => runs)]).toEqual([[], [2, 2]])
    })
  })
}
