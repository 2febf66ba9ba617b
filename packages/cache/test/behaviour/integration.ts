import { currentLoad, integrate } from '@wrap/cache'
import { WrapError } from '@wrap/core'
import { describe, expect, test, vi } from 'vitest'
import { cachedMethod, collectEvents, listMethod, repeats } from '../support/subject.js'

export function describeIntegration(context) {
  const integration = () => integrate(context.cache, 'a source')

  describe('integrate', () => {
    test('keeps records, which no invalidation ends and no statistic counts', async () => {
      const { read, write } = integration()
      await Promise.all([write('a', '{"n":1}', '1h'), write('b', 'ünï', '1h')])
      await write('a', '17', '1h')
      expect(context.cache.stats()).toMatchObject({ hits: 0, misses: 0, loads: 0 })
      await Promise.all([context.cache.invalidate('a'), context.cache.clear()])
      expect(await read(['a', 'absent', 'b'])).toEqual(['17', undefined, 'ünï'])
      expect(await context.cache.peek('a')).toBeUndefined()
    })

    test('a hold keeps back what depends on its tags, also through another entry, until it is lifted', async () => {
      const [inner, other] = ['a', 'b'].map((tag) => cachedMethod({ key: tag, tags: [tag] }))
      const outer = cachedMethod({ key: 'outer' }, () => inner())
      const rows = listMethod({ tags: ['rows'] })
      await Promise.all([outer(), other(), rows([1])])
      const hold = integration().hold(['a'])
      hold.add(['rows'])
      expect([await outer(), await inner(), await other(), await rows([1])]).toEqual([2, 3, 1, [{ id: 1, run: 2 }]])
      expect(await context.cache.peek('a')).toBeUndefined()
      hold.lift()
      expect([await repeats(inner), await repeats(outer)]).toEqual([true, true])
    })

    test('a held call does not wait for a load that began before the hold', async () => {
      const get = cachedMethod({ key: 'k', tags: ['a'] })
      const running = get.hold()
      const first = get()
      await running.reached
      integration().hold(['a'])
      const second = get()
      running.release()
      expect([await first, await second]).toEqual([1, 2])
    })

    test('a hold can have a condition, and can leave staleIfError its entry', async () => {
      let [isOn, fails] = [false, false]
      const get = cachedMethod({ key: 'k', tags: ['a'], ttl: '1m', staleIfError: '1h' }, () => {
        if (fails) throw new Error('down')
        return 'old'
      })
      collectEvents(context.cache, 'error')
      integration().hold(['a'], { while: () => isOn, exceptOnError: true })
      expect([await get(), await get(), get.runs]).toEqual(['old', 'old', 1])
      ;[isOn, fails] = [true, true]
      expect([await get(), get.runs]).toEqual(['old', 2])
      vi.advanceTimersByTime(120_000)
      expect(await get()).toBe('old')
      integration().hold(['a'])
      await expect(get()).rejects.toThrow('down')
    })

    test('doNotStoreAny reaches the loads that are running, and no later one', async () => {
      const get = cachedMethod({ key: 'k' })
      const running = get.hold()
      const first = get()
      await running.reached
      integration().doNotStoreAny('a batch went unseen')
      running.release()
      expect([await first, await get(), await get()]).toEqual([1, 2, 2])
    })

    test('report is an error event', () => {
      const errors = collectEvents(context.cache, 'error')
      integration().report(new WrapError('SOURCE_DOWN', 'it is down.'))
      expect(errors).toMatchObject([{ code: 'SOURCE_DOWN', message: 'a source: it is down.' }])
    })

    test("a load has a ttl only if it is the method's own, and finite", async () => {
      context.open({ defaultTtl: '1h' })
      const hasTtl = (ttl) => cachedMethod({ key: `k${ttl}`, ttl }, () => currentLoad().hasTtl)()
      expect([await hasTtl('1m'), await hasTtl(undefined), await hasTtl(Infinity)]).toEqual([true, false, false])
    })
  })
}
