import { describe, expect, test, vi } from 'vitest'
import { wrapError } from '../../../core/test/support/warnings.js'
import { cachedMethod, inTurn, nextEvent } from '../support/subject.js'

const MINUTE = 60_000
const later = (time, call, ...args) => vi.advanceTimersByTime(time) && call(...args)

export function describeLifetimes(context) {
  describe('ttl', () => {
    test('starts when the promise fulfils', async () => {
      const get = cachedMethod({ ttl: '10m' })
      const hold = get.hold()
      const first = get()
      await hold.reached
      later(5 * MINUTE, hold.release)
      expect([await first, await later(10 * MINUTE - 1, get), await later(1, get)]).toEqual([1, 1, 2])
    })

    test('may depend on the result, and 0 keeps nothing', async () => {
      const get = cachedMethod({ ttl: (result) => result }, (ttl) => ttl)
      const calls = [['1m'], ['1h'], [0], [MINUTE * 1.5 + 0.5]]
      await inTurn(get, [...calls, ...calls])
      expect(get.runs).toBe(5)
      await later(2 * MINUTE, inTurn, get, calls)
      expect(get.runs).toBe(8)
    })

    test('is the cache’s defaultTtl, which may be for ever', async () => {
      const [plain, endless] = [cachedMethod(), cachedMethod({ ttl: Infinity })]
      context.open({ defaultTtl: Infinity })
      expect([await plain(), await later(1e11, plain)]).toEqual([1, 1])
      context.open({ defaultTtl: '1m' })
      expect([await plain(), await endless(), await later(MINUTE, plain), await endless()]).toEqual([2, 1, 3, 1])
    })

    test('is rarely cut short, even under a tag that is in constant use', async () => {
      const get = cachedMethod({ key: 'item:{0}', ttl: '10m', tags: ['all items'] })
      await get(0)
      for (let id = 1; id <= 100; id++) {
        await later(9 * MINUTE, get, id)
        await get(id - 1)
      }
      expect(get.runs - 101).toBeLessThanOrEqual(4)
    })

    test('is cut short at most once by a tag that a shorter-lived entry made, which in turn is not harmed', async () => {
      const [short, long] = ['1m', '1d'].map((ttl) => cachedMethod({ key: ttl, ttl, tags: ['shared'] }))
      expect([await short(), await long(), await short(), await long()]).toEqual([1, 1, 1, 1])
      for (let round = 0; round < 20; round++) {
        await later(30 * MINUTE, short)
        await long()
      }
      expect(long.runs).toBeLessThanOrEqual(2)
    })

    test('when skips the cache, and unless skips storing', async () => {
      const get = cachedMethod({ key: 'k', when: (fresh) => !fresh, unless: (run) => run === 1 })
      expect(await inTurn(get, [[], [], [true], []])).toEqual([1, 2, 3, 2])
    })
  })

  describe('staleWhileRevalidate', () => {
    const options = { key: 'k', tags: ['t'], ttl: '1m', staleWhileRevalidate: '5m' }

    test('serves the old result during one refresh, and not past its time', async () => {
      const get = cachedMethod(options)
      await get()
      const hold = get.hold()
      expect(await later(MINUTE, () => Promise.all([get(), get()]))).toEqual([1, 1])
      await hold.reached
      expect([await get(), get.runs, context.cache.stats().stale]).toEqual([1, 2, 3])
      // Past its time, a call waits for the refresh instead.
      const missed = nextEvent(context.cache, 'miss')
      const waiting = later(5 * MINUTE, get)
      await missed
      hold.release()
      expect([await waiting, await get(), get.runs]).toEqual([2, 2, 2])
    })

    test('keeps the old result when the refresh fails', async () => {
      const get = cachedMethod(options)
      await get()
      const [hold, failed] = [get.hold(), nextEvent(context.cache, 'error')]
      await later(MINUTE, get)
      await hold.reached
      hold.fail(new Error('down'))
      expect(await failed).toMatchObject({ code: 'REFRESH_FAILED', cause: { message: 'down' } })
      expect(await get()).toBe(1)
    })

    test('serves neither an invalidated entry nor the refresh that was under way', async () => {
      const get = cachedMethod(options)
      await get()
      const hold = get.hold()
      await later(MINUTE, get)
      await hold.reached
      await context.cache.invalidateTag('t')
      expect(await get()).toBe(3)
      hold.release()
      expect(await get()).toBeGreaterThan(2)
    })
  })

  describe('staleIfError', () => {
    let failure
    const flaky = () =>
      cachedMethod({ key: 'k', ttl: '1m', staleIfError: '5m' }, () => (failure ? Promise.reject(failure) : 'old'))

    test('serves the old result when the method fails, and not past its time', async () => {
      failure = undefined
      const get = flaky()
      await get()
      failure = new Error('down')
      expect(await later(MINUTE, () => Promise.all([get(), get()]))).toEqual(['old', 'old'])
      expect([await later(5 * MINUTE - 1, get), get.runs]).toEqual(['old', 3])
      await expect(later(1, get)).rejects.toBe(failure)
      expect(context.warnings.splice(0)).toEqual([wrapError('REFRESH_FAILED', 'Subject.run: a refresh failed')])
    })

    test('does not serve an entry that was invalidated while the method ran', async () => {
      failure = undefined
      const get = flaky()
      await get()
      const hold = get.hold()
      const call = later(MINUTE, get)
      await hold.reached
      await context.cache.invalidate('k')
      hold.fail(new Error('down'))
      await expect(call).rejects.toThrow('down')
    })
  })
}
