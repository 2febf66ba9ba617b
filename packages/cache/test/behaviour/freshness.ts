import { cacheOf } from '@wrap/cache'
import { describe, expect, test, vi } from 'vitest'
import { cachedMethod, listMethod } from '../support/subject.js'

const MINUTE = 60_000
const DAY = 24 * 60 * MINUTE

export function describeFreshness(context) {
  describe('an entry with no ttl', () => {
    test('lasts a day on a store, unless defaultTtl is Infinity', async () => {
      const get = cachedMethod({ key: 'k', cache: context.cache })
      const endless = cachedMethod({ key: 'k', cache: context.open({ defaultTtl: Infinity }) })
      await Promise.all([get(), endless()])
      vi.advanceTimersByTime(DAY - 1)
      expect(await get()).toBe(1)
      vi.advanceTimersByTime(1)
      expect([await get(), await endless()]).toEqual([context.isInProcess ? 1 : 2, 1])
    })

    test.each([
      ['loads', () => cachedMethod({ key: 'inner', ttl: '1m' }), false],
      ['is a hit', () => cachedMethod({ key: 'inner', ttl: '1m' }), true],
      ['has a ttl by its result', () => cachedMethod({ key: 'inner', ttl: () => '1m' }), false],
      ['is kept out by unless', () => cachedMethod({ key: 'inner', ttl: '1m', unless: () => true }), false],
      ['is a list', () => listMethod({ ttl: '1m' }), true],
      [
        'is built on one that ends',
        () => cachedMethod({ key: 'middle' }, cachedMethod({ key: 'inner', ttl: '1m' })),
        true,
      ],
    ])('ends with that of an inner call that %s', async (_, create, isWarm) => {
      const inner = create()
      const outer = cachedMethod({ key: 'outer' }, () => inner([1]))
      const own = cachedMethod({ key: 'own', ttl: '1h' }, () => inner([1]))
      if (isWarm) await inner([1])
      vi.advanceTimersByTime(isWarm ? MINUTE / 2 : 0)
      await outer()
      await own()
      vi.advanceTimersByTime((isWarm ? MINUTE / 2 : MINUTE) - 1)
      await outer()
      expect(outer.runs).toBe(1)
      vi.advanceTimersByTime(1)
      await Promise.all([outer(), own()])
      expect([outer.runs, own.runs]).toEqual([2, 1])
    })
  })

  describe('what is built on a stale result', () => {
    test.each([undefined, '1h'])('is not stored as fresh, with a ttl of %s', async (ttl) => {
      const inner = cachedMethod({ key: 'inner', ttl: '1m', staleWhileRevalidate: '1h' })
      const middle = cachedMethod({ key: 'middle', ttl }, inner)
      const outer = cachedMethod({ key: 'outer', ttl }, middle)
      await inner()
      vi.advanceTimersByTime(MINUTE)
      expect(await outer()).toBe(1)
      await context.cache.idle()
      expect(await cacheOf(middle.subject, 'run').peek()).toBeUndefined()
      expect([await outer(), await outer(), outer.runs]).toEqual([2, 2, 2])
    })
  })
}
