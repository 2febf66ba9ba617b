import { setTimeout } from 'node:timers/promises'
import { cached, cacheOf } from '@wrap/cache'
import { describe, expect, test, vi } from 'vitest'
import { gate } from '../../../core/test/support/gate.js'
import { wrapError } from '../../../core/test/support/warnings.js'
import { cachedMethod, inTurn, nextEvent } from '../support/subject.js'

const MINUTE = 60_000
const later = (time, call, ...args) => vi.advanceTimersByTime(time) && call(...args)
const times = (count, ...args) => Array.from({ length: count }, () => args)

export function describeStaleModes(context) {
  /** A method whose origin can be taken down, and the errors that the cache has reported. */
  function flaky(options) {
    const origin = { failure: undefined, errors: [] }
    context.cache.on('error', (error) => origin.errors.push(error))
    const get = cachedMethod({ key: 'k:{0}', ttl: '1m', ...options }, () =>
      origin.failure ? Promise.reject(origin.failure) : get.runs,
    )
    return Object.assign(origin, { get })
  }

  describe('retryAfter', () => {
    test.each(['staleIfError', 'staleWhileRevalidate'])(
      'under %s, a failing origin is asked once in that time',
      async (mode) => {
        const origin = flaky({ [mode]: '1h', retryAfter: '10s' })
        const get = async () => {
          const result = await origin.get(1)
          await context.cache.idle()
          return result
        }
        await get()
        origin.failure = new Error('down')
        expect(new Set(await later(MINUTE, inTurn, get, times(100)))).toEqual(new Set([1]))
        expect([await later(9999, get), origin.get.runs, origin.errors.length]).toEqual([1, 2, 1])
        expect([await later(1, get), await get(), origin.get.runs]).toEqual([1, 1, 3])
        expect(context.cache.stats().stale).toBe(103)

        origin.failure = undefined
        await later(10_000, get)
        expect([await get(), origin.get.runs]).toEqual([4, 4])
      },
    )

    test('is 0 by default, so that each call tries', async () => {
      const origin = flaky({ staleIfError: '1h' })
      await origin.get(1)
      origin.failure = new Error('down')
      expect([await later(MINUTE, inTurn, origin.get, times(3, 1)), origin.get.runs]).toEqual([[1, 1, 1], 4])
    })

    test('holds back one entry alone, and serves none that is invalidated or past its stale time', async () => {
      const origin = flaky({ staleIfError: '5m', retryAfter: '1h' })
      await inTurn(origin.get, [[1], [2], [3]])
      origin.failure = new Error('down')
      expect(await later(MINUTE, inTurn, origin.get, [[1], [2]])).toEqual([1, 2])
      origin.failure = undefined
      expect(await inTurn(origin.get, [[1], [2], [3]])).toEqual([1, 2, 6])

      await context.cache.invalidate('k:1')
      expect([await origin.get(1), await origin.get(2)]).toEqual([7, 2])
      // The entry that has replaced the one that failed is loaded as usual when it expires.
      expect([await later(MINUTE, origin.get, 1), await later(4 * MINUTE, origin.get, 2)]).toEqual([8, 9])
    })

    test('keeps no error when there is no old result', async () => {
      const origin = flaky({ staleIfError: '1h', retryAfter: '1h' })
      origin.failure = new Error('down')
      await expect(origin.get(1)).rejects.toBe(origin.failure)
      origin.failure = undefined
      expect(await origin.get(1)).toBe(2)
    })

    test('applies to remember and cached', async () => {
      const options = { ttl: '1m', staleIfError: '1h', retryAfter: '10s' }
      let runs = 0
      const load = async () => (++runs > 2 ? Promise.reject(new Error('down')) : runs)
      const view = cached({ load }, options)
      const both = async () => [await context.cache.remember('k', load, options), await view.load()]
      context.cache.on('error', () => {})
      await both()
      expect([await later(MINUTE, both), await both(), runs]).toEqual([[1, 2], [1, 2], 4])
    })
  })

  describe('staleIfSlow', () => {
    const options = { staleIfError: '5m', staleIfSlow: 10 }

    test('serves the old result to all who wait, and lets the one load finish', async () => {
      const { get, errors } = flaky(options)
      await get(1)
      const hold = get.hold()
      expect(await later(MINUTE, () => Promise.all([get(1), get(1), get(1)]))).toEqual([1, 1, 1])
      await hold.reached
      expect([await get(1), context.cache.stats().stale]).toEqual([1, 4])
      hold.release()
      await context.cache.idle()
      expect([await get(1), get.runs, errors]).toEqual([2, 2, []])
    })

    test('gives the new result of a load that is in time', async () => {
      const { get } = flaky({ ...options, staleIfSlow: '20s' })
      expect([await get(1), await later(MINUTE, get, 1), context.cache.stats().stale]).toEqual([1, 2, 0])
    })

    test.each([
      ['there is no old result', () => context.cache.invalidate('k:1'), () => {}],
      ['it is past staleIfError', () => vi.advanceTimersByTime(5 * MINUTE), () => {}],
      ['it is invalidated meanwhile', () => {}, () => context.cache.invalidate('k:1')],
    ])('waits for the load when %s', async (_, before, meanwhile) => {
      const { get } = flaky({ ...options, staleIfSlow: '1m' })
      await get(1)
      await later(MINUTE, before)
      const hold = get.hold()
      const timers = vi.spyOn(globalThis, 'setTimeout')
      const waiting = get(1)
      await hold.reached
      await meanwhile()
      // Ends the minute.
      for (const [end, delay, ...args] of timers.mock.calls) if (delay > MINUTE / 2) end(...args)
      timers.mockRestore()
      expect(await Promise.race([waiting, setTimeout(30, 'still waiting')])).toBe('still waiting')
      hold.release()
      expect(await waiting).toBe(2)
    })

    test('starts no load at maxWait for callers that it has served', async () => {
      const { get } = flaky({ ...options, maxWait: 50 })
      await get(1)
      const hold = get.hold()
      await later(MINUTE, () => Promise.all([get(1), get(1), get(1)]))
      await hold.reached
      await setTimeout(80)
      hold.release()
      await context.cache.idle()
      expect(get.runs).toBe(2)
    })

    test('reports a load that fails afterwards, which starts retryAfter', async () => {
      const { get } = flaky({ ...options, retryAfter: '10s' })
      await get(1)
      const [hold, failed] = [get.hold(), nextEvent(context.cache, 'error')]
      expect(await later(MINUTE, get, 1)).toBe(1)
      await hold.reached
      hold.fail(new Error('down'))
      expect(await failed).toMatchObject({ code: 'REFRESH_FAILED', cause: { message: 'down' } })
      expect([await get(1), get.runs]).toEqual([1, 2])
    })
  })

  describe.each([
    ['staleWhileRevalidate', { staleWhileRevalidate: '1h' }],
    ['staleIfSlow', { staleIfError: '1h', staleIfSlow: 10 }],
  ])('a load that %s leaves in the background', (_, options) => {
    /** A method that reads its argument late, once it has an old result. */
    function slowPages(onRefresh) {
      const [started, go] = [gate(), gate()]
      const page = cachedMethod({ key: 'page:{0.page}', ttl: '1m', ...options }, async (query) => {
        if (page.runs === 2) await (started.open() ?? go.promise.then(onRefresh))
        return `page ${query.page}, run ${page.runs}`
      })
      return { page, started: started.promise, go: go.open }
    }

    test('is not stored if the caller has reused its argument', async () => {
      const [{ page, started, go }, query] = [slowPages(), { page: 1 }]
      await page(query)
      await later(MINUTE, () => Promise.all([page(query), started]))
      query.page++
      go()
      await context.cache.idle()
      expect(await cacheOf(page.subject, 'run').peek({ page: 1 })).toBeUndefined()
      expect(context.warnings.splice(0)).toEqual([wrapError('KEY_CHANGED', 'changed while the method ran')])
    })

    test('adds nothing to the outer entry', async () => {
      const { page, started, go } = slowPages(cachedMethod({ key: 'read by the refresh' }))
      const outer = cachedMethod({ key: 'outer', ttl: '1m', staleWhileRevalidate: '1h' }, async () => {
        const [old] = await Promise.all([page({ page: 1 }), page({ page: 1 }), started])
        go()
        await context.cache.idle()
        return old
      })
      await page({ page: 1 })
      await later(MINUTE, outer)
      await context.cache.invalidate('read by the refresh')
      expect(await cacheOf(outer.subject, 'run').explain()).toMatchObject({
        state: 'stale',
        dependsOn: { keys: [expect.stringContaining('page')] },
      })
    })
  })

  describe('idle', () => {
    test('resolves when nothing is under way, also after close', async () => {
      await expect(context.cache.idle()).resolves.toBeUndefined()
      await context.cache.close()
      await expect(context.cache.idle()).resolves.toBeUndefined()
    })

    test('waits until a refresh is stored, and so are those that it started', async () => {
      const options = { ttl: '1m', staleWhileRevalidate: '1h' }
      const [inner, go] = [cachedMethod({ key: 'inner', ...options }), gate()]
      const outer = cachedMethod({ key: 'outer', ...options }, () =>
        outer.runs > 1 ? go.promise.then(inner) : inner(),
      )
      await outer()
      const hold = inner.hold()
      await later(MINUTE, outer)

      let isIdle = false
      const idle = context.cache.idle().then(() => {
        isIdle = true
      })
      go.open()
      await hold.reached
      await setTimeout(20)
      expect(isIdle).toBe(false)
      hold.release()
      await idle
      const { hits } = context.cache.stats()
      expect([await inner(), context.cache.stats().hits - hits, outer.runs]).toEqual([2, 1, 2])
    })
  })
}
