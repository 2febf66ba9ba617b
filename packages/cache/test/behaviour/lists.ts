import { setTimeout } from 'node:timers/promises'
import { aroundTransaction, cacheOf } from '@wrap/cache'
import { describe, expect, test, vi } from 'vitest'
import { gate } from '../../../core/test/support/gate.js'
import { wrapError } from '../../../core/test/support/warnings.js'
import { until } from '../support/servers.js'
import { cachedMethod, inTurn, listMethod, nextEvent } from '../support/subject.js'

const MINUTE = 60_000
/** Which run each item came from. */
const runsOf = async (items) => (await items).map(({ run }) => run)

export function describeLists(context) {
  const single = (options, body) =>
    cachedMethod({ key: 'row:{0}', ...options }, body ?? ((id) => ({ id, run: 'single' })))
  const missesReach = (count) => until('the calls have missed', () => context.cache.stats().misses >= count)

  /** Starts a call, and stops its method once that has read its result. */
  async function startHeld(method, ...args) {
    const hold = method.hold()
    const result = method(...args)
    await hold.reached
    return { end: () => hold.release() ?? result, fail: (error) => hold.fail(error) ?? result }
  }

  describe('@CacheEach', () => {
    test('runs once with the ids that missed and the other arguments, or not at all', async () => {
      const traces = []
      const rows = listMethod({}, (ids, trace) => traces.push(trace) && ids.map((id) => ({ id })))
      await inTurn(rows, [
        [[1, 2], 'a'],
        [[3, 2, 4], 'b'],
        [[4, 1], 'c'],
        [[], 'd'],
      ])
      expect([rows.asked, traces]).toEqual([
        [
          [1, 2],
          [3, 4],
        ],
        ['a', 'b'],
      ])
      expect(context.cache.stats()).toMatchObject({ hits: 3, misses: 4, loads: 2 })
    })

    test('keeps ids apart by the rest of the key, keySpecifier and version', async () => {
      let user = 'Ann'
      context.open({ keySpecifier: () => user })
      const [rows, next] = [1, 2].map((version) => listMethod({ key: 'row:{1}:{0[*]}', version }))
      await inTurn(rows, [
        [[1], 'en'],
        [[1], 'de'],
        [[1], 'en'],
      ])
      await next([1], 'en')
      user = 'Bob'
      await rows([1], 'en')
      expect([rows.runs, next.runs]).toEqual([3, 1])
    })

    test('has a ttl, an unless and tags for each item, none of which hears of an absent id', async () => {
      const rows = listMethod({
        ttl: ({ id }) => id * MINUTE,
        unless: ({ id }) => id === 5,
        tags: ['asked-{0[*]}', 'found-{return.id}'],
        resultTags: ({ id }, ids) => [`function-${id}-${ids}`],
        absentTtl: '1h',
      })
      const ids = [-1, 1, 2, 3, 4, 5, 6]
      await rows(ids)
      vi.advanceTimersByTime(MINUTE)
      await context.cache.invalidateTag('asked-2', 'found-3', 'function-4-4')
      await rows(ids)
      expect(rows.asked).toEqual([ids, [1, 2, 3, 4, 5]])
    })

    test('asks when once, with the whole list, and then neither reads nor stores', async () => {
      const lists = []
      const rows = listMethod({ when: (ids, isFresh) => lists.push(ids) && !isFresh })
      await rows([1])
      expect([await runsOf(rows([1, 2, 1], true)), await runsOf(rows([1, 2]))]).toEqual([
        [2, 2],
        [1, 3],
      ])
      expect(lists).toEqual([[1], [1, 2, 1], [1, 2]])
    })

    test('gives each caller copies of its own, unless serialize is off', async () => {
      const [rows, raw] = [listMethod(), listMethod({ serialize: false })]
      for (const items of [await rows([1]), await rows([1])]) items[0].run = 'changed'
      expect(await rows([1])).toEqual([{ id: 1, run: 1 }])
      const [[first], [second]] = [await raw([1]), await raw([1])]
      expect([second, first === second, raw.runs]).toEqual([first, !!context.isInProcess, 1])
    })

    test('stores the other items when one cannot be stored', async () => {
      const rows = listMethod({}, (ids) => ids.map((id) => (id === 2 ? { id, method() {} } : { id })))
      expect([await rows([1, 2]), await rows([1, 2])].flat()).toHaveLength(4)
      expect(rows.asked).toEqual([[1, 2], [2]])
      expect(context.warnings.splice(0)).toEqual([wrapError('UNSTORABLE_VALUE', 'The result was not stored')])
    })

    test('gets what it was called with, if an argument changes before the method starts', async () => {
      const rows = listMethod({ key: 'row:{1.lang}:{0[*]}' }, (ids, { lang }) => ids.map((id) => ({ id, run: lang })))
      const [ids, options] = [[1, 2], { lang: 'en' }]
      const first = rows(ids, options)
      options.lang = 'de'
      ids.pop()
      expect(await runsOf(first)).toEqual(['en', 'en'])
      expect(await runsOf(rows([1, 2], { lang: 'en' }))).toEqual(['en', 'en'])
      expect(context.warnings.splice(0).map(({ code }) => code)).toEqual(context.isInProcess ? ['KEY_CHANGED'] : [])
    })

    test('in a transaction reads and stores nothing, and still orders its result', async () => {
      const rows = listMethod({ maxBatch: 2 })
      await rows([1])
      expect(await aroundTransaction(() => rows([1, 2, 1, 3]))).toEqual([
        { id: 1, run: 2 },
        { id: 2, run: 2 },
        { id: 3, run: 3 },
      ])
      expect(await runsOf(rows([1, 2]))).toEqual([1, 4])
    })
  })

  describe('an absent id', () => {
    test('is not kept by default', async () => {
      const rows = listMethod()
      await inTurn(rows, [[[1, -1]], [[1, -1]]])
      expect(rows.asked).toEqual([[1, -1], [-1]])
    })

    test('is kept for absentTtl, or until its key or a tag is invalidated', async () => {
      const rows = listMethod({ ttl: '1s', absentTtl: '1h', tags: ['of {0[*]}'] })
      const ids = [-1, -2, -3]
      await rows(ids)
      vi.advanceTimersByTime(60 * MINUTE - 1)
      await context.cache.invalidate('row:-1')
      await context.cache.invalidateTag('of -2')
      expect(await rows(ids)).toEqual([])
      vi.advanceTimersByTime(1)
      await rows(ids)
      expect(rows.asked).toEqual([ids, [-1, -2], [-3]])
    })

    test('is kept for list methods alone', async () => {
      const rows = listMethod({ absentTtl: '1h' })
      const get = single({}, () => Promise.reject(new Error('not found')))
      await rows([-1])
      for (const _ of [1, 2, 3]) await expect(get(-1)).rejects.toThrow('not found')
      await rows([-1])
      expect([get.runs, rows.runs]).toEqual([3, 1])
    })

    test.each([null, undefined])('is what a single method’s %s means to a list', async (nothing) => {
      const options = { tags: ['of {return.id}'] }
      const [rows, get] = [listMethod({ ...options, resultTags: ({ id }) => [id] }), single(options, () => nothing)]
      await get(1)
      expect([await rows([1, 2]), rows.asked, await get(1), get.runs]).toEqual([[{ id: 2, run: 1 }], [[2]], nothing, 1])
    })
  })

  describe('a list shares', () => {
    test('entries with a single method that has the same key and tags', async () => {
      const rows = listMethod({ key: '{1}:row:{0[*]}', tags: ['rows', 'row-{0[*]}', 'of {return.id}'] })
      const get = single({ key: '{1}:row:{0}', tags: ['row-{0}', 'of {return.id}', 'rows'] })
      await get('1', 'shop')
      expect([await runsOf(rows([1, 2], 'shop')), (await get(2, 'shop')).run, get.runs]).toEqual([['single', 1], 1, 1])
    })

    test('loads with other lists, so that each id is loaded once, absent or not', async () => {
      const rows = listMethod()
      const [[, two], [, twoAgain]] = await Promise.all([rows([1, 2, -1]), rows([-1, 3, 2])])
      expect([twoAgain, rows.asked.toSorted()]).toEqual([two, [[1, 2, -1], [3]]])

      const first = await startHeld(rows, [4, 5, -2])
      const second = runsOf(rows([5, 6, -2]))
      await until('the second has run', () => rows.runs === 4)
      await first.end()
      expect([await second, rows.asked.slice(2)]).toEqual([
        [3, 4],
        [[4, 5, -2], [6]],
      ])
    })

    test('its load with a single method, which runs itself for an id that is absent', async () => {
      const [rows, get] = [listMethod(), single()]
      const list = await startHeld(rows, [1, -1])
      const singles = Promise.all([get(1), get(-1), get(-1)])
      await missesReach(5)
      await list.end()
      expect([await runsOf(singles), get.runs]).toEqual([[1, 'single', 'single'], 1])
    })

    test('a single method’s load, but not its error, which may only say that the id is absent', async () => {
      const [rows, get] = [listMethod(), single()]
      const [found, failing] = [await startHeld(get, 1), await startHeld(get, -1)]
      const list = runsOf(rows([1, -1]))
      await missesReach(4)
      await expect(failing.fail(new Error('not found'))).rejects.toThrow('not found')
      await found.end()
      expect([await list, rows.asked]).toEqual([['single'], [[-1]]])
    })

    test('no load for longer than maxWait, and then runs once for all that it lacks', async () => {
      const rows = listMethod({ maxWait: 20 })
      const stuck = await startHeld(rows, [1, 2, 3])
      expect([await runsOf(rows([3, 2])), rows.asked[1]]).toEqual([
        [2, 2],
        [3, 2],
      ])
      await stuck.end()
    })
  })

  describe('when a list’s run fails for an id that others did not ask for,', () => {
    const failure = new Error('invalid id')
    async function waitingOnIt(body, others) {
      const [rows, get] = [listMethod({}, body), single()]
      const hold = rows.hold()
      const calls = [rows([1, 2, 'oops'])]
      await hold.reached
      const waiting = others.map((ids) => (Array.isArray(ids) ? rows(ids) : get(ids)))
      const settled = Promise.allSettled([...calls, ...waiting])
      await missesReach(3 + others.flat().length)
      hold.fail(failure)
      return { rows, outcomes: (await settled).map(({ value, reason }) => value ?? reason) }
    }

    test('they get their rows, and only those who asked for all of it get its error', async () => {
      const { rows, outcomes } = await waitingOnIt((ids) => ids.map((id) => ({ id })), [[1], [1], 2, ['oops', 2, 1]])
      expect(outcomes).toEqual([failure, [{ id: 1 }], [{ id: 1 }], { id: 2, run: 'single' }, failure])
      expect(rows.asked.slice(1)).toEqual([[1]])
    })

    test('each loads once more at most, and gets the error of a run of its own ids', async () => {
      const lists = [[1], [1, 2], [2, 'oops'], [1, 'oops']]
      const body = (ids) =>
        ids.length < 3 && ids.includes('oops') ? Promise.reject(failure) : ids.map((id) => ({ id }))
      const { rows, outcomes } = await waitingOnIt(body, lists)
      expect(outcomes).toEqual([failure, [{ id: 1 }], [{ id: 1 }, { id: 2 }], failure, failure])
      expect(rows.runs).toBeLessThanOrEqual(1 + lists.length)
    })
  })

  describe('maxBatch', () => {
    test('splits the ids that missed', async () => {
      const rows = listMethod({ maxBatch: 2 })
      await rows([2])
      expect((await rows([1, 2, 3, 4, 5, 6])).map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 6])
      expect(rows.asked.toSorted()).toEqual([[1, 3], [2], [4, 5], [6]])
    })

    test('is 1,000 by default', async () => {
      const rows = listMethod({ when: () => false })
      await rows(Array.from({ length: 2001 }, (_, id) => id))
      expect(rows.asked.map(({ length }) => length)).toEqual([1000, 1000, 1])
    })

    test('an error reaches those who waited for all ids of that run, and is not kept', async () => {
      const [failure, holds] = [new Error('down'), {}]
      const run = (ids) => new Promise((resolve, reject) => Object.assign(holds, { [ids]: { resolve, reject } }))
      const [rows, get] = [listMethod({ maxBatch: 2 }, run), single()]
      const calls = [rows([1, 2, 3, 4])]
      await until('both have started', () => rows.runs === 2)
      const settled = Promise.allSettled([...calls, rows([2, 1]), get(1), rows([3]), get(4)])
      await missesReach(9)
      holds['1,2'].reject(failure)
      holds['3,4'].resolve([{ id: 3 }, { id: 4 }])
      expect((await settled).map(({ value, reason }) => value ?? reason)).toEqual([
        failure,
        failure,
        { id: 1, run: 'single' },
        [{ id: 3 }],
        { id: 4 },
      ])
      expect([await get(1), await get(3), rows.runs]).toEqual([{ id: 1, run: 'single' }, { id: 3 }, 2])
    })
  })

  const invalidators = [['this process', async () => (method, text) => context.cache[method](text)]]
  if (context.elsewhere) invalidators.push(['another process', () => context.elsewhere(context.namespace)])
  describe.each(invalidators)('one id, invalidated during its list’s load from %s', (_, connect) => {
    const WAYS = [
      ['invalidate', 'row:2'],
      ['invalidateTag', 'of 2'],
    ]

    test.each(WAYS)('%s costs that id alone', async (method, text) => {
      const [rows, invalidate] = [listMethod({ tags: ['of {0[*]}'] }), await connect()]
      const first = await startHeld(rows, [1, 2, 3])
      await invalidate(method, text)
      expect([await runsOf(first.end()), await runsOf(rows([1, 2, 3])), rows.asked[1]]).toEqual([
        [1, 1, 1],
        [1, 2, 1],
        [2],
      ])
    })

    test.each(WAYS)('%s keeps a list that comes meanwhile from that id alone', async (method, text) => {
      const [rows, invalidate] = [listMethod({ tags: ['of {0[*]}'] }), await connect()]
      const first = await startHeld(rows, [1, 2, 3])
      await invalidate(method, text)
      const second = runsOf(rows([1, 2, 3]))
      await until('the second has run', () => rows.runs === 2)
      await first.end()
      expect([await second, await runsOf(rows([1, 2, 3])), rows.runs]).toEqual([[1, 2, 1], [1, 2, 1], 2])
    })

    test('a tag from its item costs that id alone, where the store can tell which tag it was', async () => {
      const [rows, invalidate] = [listMethod({ tags: ['of {return.id}'] }), await connect()]
      const first = await startHeld(rows, [1, 2, 3])
      await invalidate('invalidateTag', 'of 2')
      await first.end()
      await inTurn(rows, [[[1, 2, 3]], [[1, 2, 3]]])
      expect(rows.asked.slice(1)).toEqual([context.isPlainKeyv ? [1, 2, 3] : [2]])
    })
  })

  describe('a list and other cached calls', () => {
    test.each([
      ['loaded', {}, () => {}],
      ['hits', { absentTtl: '1h' }, (rows) => rows([1, 2, -1])],
      ['skipped', { when: () => false }, () => {}],
    ])('an outer entry depends on each id that it read, absent ones too: %s', async (_, options, prepare) => {
      const rows = listMethod(options)
      const outer = cachedMethod({ key: 'outer' }, () => rows([1, 2, -1]))
      await prepare(rows)
      const runs = []
      for (const key of ['nothing', 'row:3', 'row:2', 'row:-1', 'row:1']) {
        await context.cache.invalidate(key)
        runs.push((await outer()).length && outer.runs)
      }
      expect([runs, rows.asked[0]]).toEqual([
        [1, 1, 2, 3, 4],
        [1, 2, -1],
      ])
    })

    test('each id depends on the cached calls of its own run, unless inherit is off', async () => {
      const maker = cachedMethod({ key: 'maker:{0}' })
      const run = (ids) => maker(ids[0]).then(() => ids.map((id) => ({ id })))
      const [rows, apart] = [listMethod({ maxBatch: 2 }, run), listMethod({ key: 'apart:{0[*]}', inherit: false }, run)]
      const outer = cachedMethod({ key: 'outer' }, () => apart([1, 2]))
      await Promise.all([rows([1, 2, 3, 4]), outer()])
      await context.cache.invalidate('maker:1')
      await Promise.all([rows([1, 2, 3, 4]), outer()])
      expect([rows.asked.slice(2), apart.runs, outer.runs]).toEqual([[[1, 2]], 1, 1])
    })

    test('a list method may call the single one with the same key, and the other way round', async () => {
      const get = single()
      const bySingles = listMethod({}, (ids) => Promise.all(ids.map((id) => get(id))))
      expect([await runsOf(bySingles([1, 2])), await runsOf(bySingles([1, 2])), get.runs]).toEqual([
        ['single', 'single'],
        ['single', 'single'],
        2,
      ])

      const rows = listMethod()
      const byList = single({}, async (id) => (await rows([id]))[0])
      expect([await byList(3), await byList(3), await rows([3]), rows.runs]).toEqual([
        { id: 3, run: 1 },
        { id: 3, run: 1 },
        [{ id: 3, run: 1 }],
        1,
      ])
      await context.cache.invalidate('row:3')
      expect(await byList(3)).toEqual({ id: 3, run: 2 })
    })

    test('a list method may call itself, for ids of its own run and for others', async () => {
      const rows = listMethod({}, async (ids, isInner) => {
        if (!isInner) await rows([ids[0], 9], true)
        return ids.map((id) => ({ id }))
      })
      await inTurn(rows, [[[1, 2]], [[1, 2, 9]]])
      expect(rows.asked).toEqual([
        [1, 2],
        [1, 9],
      ])
    })
  })

  describe('the runs of one list', () => {
    test('do not wait for each other’s ids', async () => {
      const parents = { 1: [3], 4: [2] }
      const rows = listMethod({ maxBatch: 2, maxWait: Infinity }, async (ids) => {
        await rows(ids.flatMap((id) => parents[id] ?? []))
        return ids.map((id) => ({ id }))
      })
      expect(await rows([1, 2, 3, 4])).toEqual([1, 2, 3, 4].map((id) => ({ id })))
    })

    test('go on when one has failed, and idle waits for them', async () => {
      const go = gate()
      const rows = listMethod({ maxBatch: 1 }, ([id]) => (id === 1 ? Promise.reject(new Error('down')) : go.promise))
      await expect(rows([1, 2])).rejects.toThrow('down')
      const idle = context.cache.idle()
      expect(await Promise.race([idle, setTimeout(20, 'still waiting')])).toBe('still waiting')
      go.open([{ id: 2 }])
      await idle
      expect(await cacheOf(rows.subject, 'run').peek([2])).toEqual({ value: [{ id: 2 }] })
    })

    test('store nothing after a failure if the caller has reused its argument, and still count for an outer entry', async () => {
      const [go, options] = [gate(), { lang: 'en' }]
      const rows = listMethod({ key: 'row:{1.lang}:{0[*]}', maxBatch: 1 }, async ([id], given) => {
        if (id === 1) throw new Error('down')
        return go.promise.then(() => [{ id, run: given.lang }])
      })
      const outer = cachedMethod({ key: 'outer' }, () => rows([1, 2], options).catch(() => outer.runs))
      expect([await outer(), await outer()]).toEqual([1, 1])
      await until('both have run', () => rows.runs === 2)
      options.lang = 'de'
      go.open()
      await context.cache.idle()
      expect(await runsOf(rows([2], { lang: 'en' }))).toEqual(['en'])
      expect(context.warnings.splice(0)).toEqual([wrapError('KEY_CHANGED', 'changed while the method ran')])
      await context.cache.invalidate('row:en:2')
      expect(await outer()).toBe(2)
    })

    test('all end before a transaction hears that one has failed', async () => {
      const go = gate()
      const rows = listMethod({ maxBatch: 1 }, ([id]) => (id === 1 ? Promise.reject(new Error('down')) : go.promise))
      const ended = aroundTransaction(() => rows([1, 2])).catch(({ message }) => message)
      expect(await Promise.race([ended, setTimeout(20, 'still open')])).toBe('still open')
      go.open([])
      expect(await ended).toBe('down')
    })

    test('fail no single method by a result of the wrong form', async () => {
      const [rows, get] = [listMethod({}, () => new Map()), single()]
      const list = await startHeld(rows, [1])
      const joined = get(1)
      await missesReach(2)
      await expect(list.end()).rejects.toEqual(wrapError('WRONG_LIST', 'must be an array'))
      expect(await joined).toEqual({ id: 1, run: 'single' })
    })
  })

  describe('a list in a stale mode', () => {
    test('serves stale ids at once, and refreshes them in one run of their own', async () => {
      const rows = listMethod({ ttl: '1m', staleWhileRevalidate: '1h' })
      await rows([1, 2])
      vi.advanceTimersByTime(MINUTE)
      const items = await rows([1, 3, 2])
      await context.cache.idle()
      expect([items[0].run, items[2].run, rows.asked.toSorted()]).toEqual([1, 1, [[1, 2], [1, 2], [3]]])
      expect([(await runsOf(rows([1, 2, 3]))).includes(1), rows.runs]).toEqual([false, 3])
    })

    test.each(['staleWhileRevalidate', 'staleIfError'])(
      'under %s, stops serving an item once it is found gone',
      async (mode) => {
        const rows = listMethod(
          { ttl: '1m', [mode]: '1h' },
          (ids) => [[{ id: 1 }], []][rows.runs - 1] ?? Promise.reject(new Error('down')),
        )
        context.cache.on('error', () => {})
        await rows([1])
        vi.advanceTimersByTime(MINUTE)
        await rows([1])
        await context.cache.idle()
        expect(await rows([1]).catch(() => [])).toEqual([])
        await context.cache.idle()
      },
    )

    test('serves old items when the run fails, with one error event, but fails if an id has none', async () => {
      const options = { ttl: '1m', staleIfError: '1h', retryAfter: '10s' }
      const rows = listMethod(options, (ids) =>
        rows.runs > 1 ? Promise.reject(new Error('down')) : ids.map((id) => ({ id, run: 1 })),
      )
      await rows([1, 2])
      vi.advanceTimersByTime(MINUTE)
      const failed = nextEvent(context.cache, 'error')
      expect([await runsOf(rows([1, 2])), await runsOf(rows([2, 1])), rows.runs]).toEqual([[1, 1], [1, 1], 2])
      expect([await failed, context.cache.stats().errors]).toEqual([wrapError('REFRESH_FAILED', 'a refresh failed'), 1])
      await expect(rows([1, 3])).rejects.toThrow('down')
    })

    test('serves old items when the run is slow', async () => {
      const rows = listMethod({ ttl: '1m', staleIfError: '1h', staleIfSlow: 10 })
      await rows([1, 2])
      vi.advanceTimersByTime(MINUTE)
      const hold = rows.hold()
      expect(await runsOf(rows([1, 2]))).toEqual([1, 1])
      hold.release()
      await context.cache.idle()
      expect([await runsOf(rows([1, 2])), rows.runs]).toEqual([[2, 2], 2])
    })
  })
}
