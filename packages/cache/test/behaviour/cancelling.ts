import { getEventListeners } from 'node:events'
import { setTimeout } from 'node:timers/promises'
import { Cache, cached, cacheObserver, cacheOf } from '@wrap/cache'
import { observe } from '@wrap/core/observers'
import { describe, expect, test, vi } from 'vitest'
import { gate } from '../../../core/test/support/gate.js'
import { until } from '../support/servers.js'
import { cachedMethod, inTurn, listMethod } from '../support/subject.js'

const FORMS = [
  ['an argument', (signal) => signal],
  ['an option', (signal) => ({ lang: 'en', signal })],
]

/** An origin whose requests end when the test says so, or when their signal aborts. */
function slowOrigin() {
  const requests = []
  function request(given) {
    const [signal, answer] = [given?.signal ?? given, gate()]
    requests.push({ signal, answer: answer.open, fail: answer.fail })
    signal?.throwIfAborted?.()
    signal?.addEventListener?.('abort', () => answer.fail(signal.reason))
    return answer.promise
  }
  const reached = async (count) => {
    await until(`there are ${count} requests`, () => requests.length >= count)
    return requests[count - 1]
  }
  return { requests, request, reached }
}

const settled = (promise) => promise.catch((reason) => `failed: ${reason}`)

export function describeCancelling(context) {
  const missed = (count) => until(`${count} calls have missed`, () => context.cache.stats().misses >= count)

  describe('cancelling', () => {
    test('a signal is no part of an automatic key', async () => {
      const signal = () => new AbortController().signal
      let runs = 0
      class Api {
        @Cache async last(id, given) {
          return ++runs
        }
        @Cache async middle(id, given = AbortSignal.timeout(60_000), page = 1) {
          return ++runs
        }
        @Cache async option(id, options = {}) {
          return ++runs
        }
      }
      const [api, rest] = [new Api(), cachedMethod()]
      expect([await api.last(1, signal()), await api.last(1), await api.last(2, signal())]).toEqual([1, 1, 2])
      expect(await inTurn((...args) => api.middle(1, ...args), [[signal()], [signal(), 1], [signal(), 2]])).toEqual([
        3, 3, 4,
      ])
      const options = [
        [{ signal: signal() }],
        [{ signal: undefined }],
        [],
        [{ signal: 'red' }],
        [{ signal: signal(), a: 1 }],
      ]
      expect(await inTurn((...args) => api.option(1, ...args), options)).toEqual([5, 5, 5, 6, 7])
      expect([await rest(1, signal()), await rest(1)]).toEqual([1, 1])
      await cacheOf(api, 'last').invalidate(1)
      expect(await api.last(1, signal())).toBe(8)
    })

    test('options that hold only a signal are invalidated with a call that has none', async () => {
      let runs = 0
      class Api {
        @Cache async get(id, page, options) {
          return ++runs
        }
      }
      const [api, options] = [new Api(), { signal: new AbortController().signal }]
      const both = async () => [await api.get(1), await api.get(1, undefined, options)]
      await both()
      await cacheOf(api, 'get').invalidate(1)
      expect(await both()).toEqual([3, 4])
      await cacheOf(api, 'get').invalidate(1, undefined, options)
      expect(await both()).toEqual([5, 6])
    })

    describe.each(FORMS)('as %s', (_, pass) => {
      test('when the caller of a load aborts, one of the others takes over', async () => {
        const origin = slowOrigin()
        const get = cachedMethod({ maxWait: Infinity }, (id, given) => origin.request(given))
        const owner = new AbortController()
        const first = settled(get(1, pass(owner.signal)))
        await origin.reached(1)
        const others = Promise.all(Array.from({ length: 20 }, () => get(1, pass(new AbortController().signal))))
        await missed(21)
        owner.abort('gone')
        ;(await origin.reached(2)).answer('row')
        expect([await first, new Set(await others), origin.requests.length]).toEqual([
          'failed: gone',
          new Set(['row']),
          2,
        ])
        expect(await get(1, pass(owner.signal))).toBe('row')
      })

      test('what a method returns after an abort is neither shared nor stored', async () => {
        const origin = slowOrigin()
        const get = cachedMethod({ maxWait: Infinity }, (id, given) => origin.request(given).catch(() => 'a part'))
        const owner = new AbortController()
        const outer = cachedMethod({ key: 'outer' }, () => get(1, pass(owner.signal)))
        const first = outer()
        await origin.reached(1)
        const others = Promise.all([1, 2].map(() => get(1, pass(new AbortController().signal))))
        await missed(4)
        owner.abort()
        ;(await origin.reached(2)).answer('row')
        expect([await first, await others, await outer(), origin.requests.length]).toEqual([
          'a part',
          ['row', 'row'],
          'row',
          2,
        ])
      })

      test('a waiter that aborts ends as it would uncached, and the load goes on', async () => {
        const origin = slowOrigin()
        const get = cachedMethod({ maxWait: Infinity }, (id, given) => origin.request(given))
        const first = get(1, pass(new AbortController().signal))
        const load = await origin.reached(1)
        const waiter = new AbortController()
        const second = settled(get(1, pass(waiter.signal)))
        await missed(2)
        waiter.abort('bored')
        expect([await second, await settled(get(1, pass(AbortSignal.abort('late'))))]).toEqual([
          'failed: bored',
          'failed: late',
        ])
        load.answer('row')
        expect([await first, await get(1, pass(waiter.signal))]).toEqual(['row', 'row'])
      })

      test.each([
        ['staleWhileRevalidate', { staleWhileRevalidate: '1h' }],
        ['staleIfSlow', { staleIfError: '1h', staleIfSlow: 1 }],
      ])('under %s, the end of the request does not end the load', async (_, mode) => {
        const origin = slowOrigin()
        const get = cachedMethod({ ttl: '1m', ...mode }, (id, given) =>
          get.runs === 1 ? 'old' : origin.request(given),
        )
        await get(1, pass(new AbortController().signal))
        vi.advanceTimersByTime(60_000)
        const request = new AbortController()
        const given = pass(request.signal)
        expect(await get(1, given)).toBe('old')
        request.abort()
        ;(await origin.reached(1)).answer('new')
        await context.cache.idle()
        expect([await get(1, given), given.signal ?? given]).toEqual(['new', request.signal])
        expect(getEventListeners(request.signal, 'abort')).toEqual([])
      })
    })

    test('under staleIfSlow, an abort reaches the load while its caller waits', async () => {
      const origin = slowOrigin()
      const get = cachedMethod({ staleIfError: '1h', staleIfSlow: '1h' }, (signal) => origin.request(signal))
      const request = new AbortController()
      const call = settled(get(request.signal))
      await origin.reached(1)
      request.abort('gone')
      expect(await call).toBe('failed: gone')
    })

    test('a stuck refresh is aborted once its successor has a result', async () => {
      context.cache.on('error', () => {})
      const origin = slowOrigin()
      const options = { ttl: '1m', staleWhileRevalidate: '1h', maxWait: '50ms' }
      const get = cachedMethod(options, (signal) => (get.runs === 2 ? origin.request(signal) : get.runs))
      const call = () => get(new AbortController().signal)
      await call()
      vi.advanceTimersByTime(60_000)
      await until('a successor has been stored', async () => (await call()) > 2)
      await context.cache.idle()
      expect(origin.requests[0].signal.aborted).toBe(true)
    })

    test('under staleIfError, a caller’s timeout is an error event, and its leaving is not', async () => {
      const errors = []
      context.cache.on('error', ({ cause }) => errors.push(cause.name))
      const get = cachedMethod({ ttl: '1m', staleIfError: '1h' }, (signal) => signal?.throwIfAborted() ?? 'old')
      await get()
      vi.advanceTimersByTime(60_000)
      const signals = [AbortSignal.abort(), AbortSignal.abort(new DOMException('Too slow', 'TimeoutError'))]
      expect([await get(signals[0]), await get(signals[1]), errors]).toEqual(['old', 'old', ['TimeoutError']])
    })

    test('an error that no abort came before reaches every waiter', async () => {
      const origin = slowOrigin()
      const get = cachedMethod({}, (signal) => origin.request(signal))
      const call = () => settled(get(new AbortController().signal))
      const first = call()
      const load = await origin.reached(1)
      const second = call()
      await missed(2)
      load.fail('down')
      expect([await first, await second, get.runs]).toEqual(['failed: down', 'failed: down', 1])
    })

    test('an abort starts no retryAfter, and a failure in the background does', async () => {
      context.cache.on('error', () => {})
      const origin = slowOrigin()
      const body = (signal) => (origin.isUp ? 'old' : origin.request(signal))
      const waits = cachedMethod({ key: 'a', ttl: '1m', staleIfError: '1h', retryAfter: '1h' }, body)
      const refreshes = cachedMethod({ key: 'b', ttl: '1m', staleWhileRevalidate: '1h', retryAfter: '1h' }, body)
      origin.isUp = true
      await Promise.all([waits(), refreshes()])
      origin.isUp = false
      vi.advanceTimersByTime(60_000)

      expect([await waits(AbortSignal.abort()), await waits(AbortSignal.abort()), waits.runs]).toEqual([
        'old',
        'old',
        3,
      ])
      await refreshes(AbortSignal.abort())
      ;(await origin.reached(3)).fail('down')
      await context.cache.idle()
      await refreshes()
      await context.cache.idle()
      expect(refreshes.runs).toBe(2)
    })

    test('any number of waiters can have one signal, and leave no listener on it', async () => {
      const get = cachedMethod()
      const [hold, { signal }] = [get.hold(), new AbortController()]
      const calls = Promise.all(Array.from({ length: 50 }, () => get(signal)))
      await hold.reached
      await setTimeout(1)
      expect(getEventListeners(signal, 'abort').length).toBeLessThanOrEqual(1)
      hold.release()
      expect([new Set(await calls), getEventListeners(signal, 'abort')]).toEqual([new Set([1]), []])
    })

    test('a list takes over the ids of one whose caller aborted, and a waiting list can abort', async () => {
      const origin = slowOrigin()
      const rows = listMethod({ maxWait: Infinity }, async (ids, signal) => {
        await origin.request(signal)
        return ids.map((id) => ({ id }))
      })
      const [owner, impatient] = [new AbortController(), new AbortController()]
      const first = settled(rows([1, 2], owner.signal))
      await origin.reached(1)
      const [second, third] = [rows([2, 1]), settled(rows([1], impatient.signal))]
      await missed(5)
      impatient.abort('bored')
      expect(await third).toBe('failed: bored')
      owner.abort('gone')
      ;(await origin.reached(3)).answer()
      expect([await first, await second, rows.asked]).toEqual([
        'failed: gone',
        [{ id: 2 }, { id: 1 }],
        [[1, 2], [1], [2, 1]],
      ])
    })

    test.each([
      [
        'a list',
        (options, get) => {
          const rows = listMethod(options, async (ids, signal) => [{ id: 1, value: await get(1, signal) }])
          return async (signal) => (await rows([1], signal))[0].value
        },
      ],
      ['cached', (options, get) => cached({ get }, options).get.bind(undefined, 1)],
      ['cacheObserver', (options, get) => observe({ get }, [cacheObserver({ get: options })]).get.bind(undefined, 1)],
    ])('a refresh of %s has a signal of its own too', async (_, create) => {
      let runs = 0
      const call = create(
        { ttl: '1m', staleWhileRevalidate: '1h' },
        async (id, signal) => signal.throwIfAborted() ?? ++runs,
      )
      await call(new AbortController().signal)
      vi.advanceTimersByTime(60_000)
      expect(await call(AbortSignal.abort())).toBe(1)
      await context.cache.idle()
      expect(await call(AbortSignal.abort())).toBe(2)
    })
  })
}
