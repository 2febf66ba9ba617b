import { cacheOf, createCache, currentLoad } from '@wrap/cache'
import { describe, expect, test, vi } from 'vitest'
import { gate } from '../../../core/test/support/gate.js'
import { wrapError } from '../../../core/test/support/warnings.js'
import { until } from '../support/servers.js'
import { cachedMethod, collectEvents, listMethod, putMethod, range, repeats } from '../support/subject.js'

const explain = (get, ...args) => cacheOf(get.subject, 'run').explain(...args)

/** A method's body that does something with its load, and then gives the next number. */
function numbering(use) {
  let runs = 0
  return async () => {
    await use(currentLoad())
    return ++runs
  }
}
const dependingOn = (tags) => numbering((load) => load.dependOn(tags))
const unstorable = () => numbering((load) => load?.doNotStore('it read a replica'))

export function describeCurrentLoad(context) {
  describe('currentLoad', () => {
    test('gives the innermost load, of any cache, and nothing outside one', async () => {
      const [other, seen] = [createCache(), []]
      const note = () => seen.push(currentLoad()?.cache)
      await context.cache.remember('outer', async () => {
        note()
        await other.remember('inner', () => Promise.resolve().then(note))
        note()
      })
      note()
      await cachedMethod({ when: () => false }, note)()
      await cachedMethod({ invalidates: ['outer'] }, note)()
      expect(seen.map((cache) => [context.cache, other, undefined].indexOf(cache))).toEqual([0, 1, 0, 2, 2, 2])
      expect(context.warnings.splice(0)).toEqual([wrapError('HIDDEN_DEPENDENCY', 'another cache')])
    })

    test('takes a note, which explain shows', async () => {
      const get = cachedMethod(
        { key: 'k' },
        numbering((load) => load.note('it read 3 tables')),
      )
      expect([await repeats(get), JSON.stringify(await explain(get))]).toEqual([
        true,
        expect.stringContaining('it read 3 tables'),
      ])
    })

    test('gives nothing to work that outlives the method, whose load then changes nothing', async () => {
      const ended = gate()
      let [load, later] = []
      const get = cachedMethod({ key: 'k' }, () => {
        ;[load, later] = [currentLoad(), ended.promise.then(currentLoad)]
        return get.runs
      })
      await get()
      ended.open()
      await load.dependOn('late')
      expect([await later, await get()]).toEqual([undefined, 1])
    })
  })

  const invalidators = [['this process', async () => (method, text) => context.cache[method](text)]]
  if (context.elsewhere) invalidators.push(['another process', () => context.elsewhere(context.namespace)])

  describe.each(invalidators)('a tag from dependOn, invalidated by %s,', (_, connect) => {
    const METHODS = {
      'its entry': (body) => cachedMethod({ key: 'k' }, body),
      'its entry, under inherit: false': (body) => cachedMethod({ key: 'k', inherit: false }, body),
      'an entry two levels out': (body) =>
        cachedMethod({ key: 'k' }, cachedMethod({ key: 'middle' }, cachedMethod({ key: 'inner' }, body))),
      'an entry whose inner call when skips': (body) =>
        cachedMethod({ key: 'k' }, cachedMethod({ key: 'inner', when: () => false }, body)),
    }

    describe.each(Object.entries(METHODS))('ends %s', (_, make) => {
      test('once it is stored', async () => {
        const [get, invalidate] = [make(dependingOn(['a', 'b'])), await connect()]
        await get()
        await invalidate('invalidateTag', 'unrelated')
        expect(await get()).toBe(1)
        await invalidate('invalidateTag', 'b')
        expect([await get(), await get()]).toEqual([2, 2])
      })

      test('while it loads, also for callers that come before the load ends', async () => {
        const [get, invalidate] = [make(dependingOn('a')), await connect()]
        const hold = get.hold()
        const first = get()
        await hold.reached
        await invalidate('invalidateTag', 'a')
        const { misses } = context.cache.stats()
        const second = get()
        await until('it has missed', () => context.cache.stats().misses > misses)
        hold.release()
        expect([await first, await second, await get()]).toEqual([1, 2, 2])
      })
    })

    test('ends an outer entry that was built on a hit', async () => {
      const [inner, invalidate] = [cachedMethod({ key: 'inner' }, dependingOn('a')), await connect()]
      const outer = cachedMethod({ key: 'outer' }, inner)
      expect([await inner(), await outer()]).toEqual([1, 1])
      await invalidate('invalidateTag', 'a')
      expect(await outer()).toBe(2)
    })

    test('ends each id of a list’s run, absent or not', async () => {
      const rows = listMethod({ absentTtl: '1h' }, async ([id]) => {
        await currentLoad().dependOn(`run-${rows.runs}`)
        return [{ id }]
      })
      for (const ids of [[1, 2], [3], [1, 2, 3]]) await rows(ids)
      await (await connect())('invalidateTag', 'run-1')
      await rows([1, 2, 3])
      expect(rows.asked).toEqual([[1, 2], [3], [1, 2]])
    })

    test('ends what a put stored', async () => {
      const get = cachedMethod({ key: 'k' }, () => 'loaded')
      await putMethod({ key: 'k' }, dependingOn('a'))()
      expect(await get()).toBe(1)
      await (await connect())('invalidateTag', 'a')
      expect(await get()).toBe('loaded')
    })

    test('keeps out a result that depended on it both before and after', async () => {
      const invalidate = await connect()
      const get = cachedMethod({ key: 'k' }, async () => {
        await currentLoad().dependOn('a')
        if (get.runs === 1) await invalidate('invalidateTag', 'a')
        await currentLoad().dependOn('a')
        return get.runs
      })
      expect([await get(), await get(), await get()]).toEqual([1, 2, 2])
    })
  })

  describe('dependOn', () => {
    test('shows in explain, and does not pass an outer entry’s inherit: false', async () => {
      const inner = cachedMethod({ key: 'inner', tags: ['own'] }, dependingOn(['own', 'a', 'a', 7]))
      const outer = cachedMethod({ key: 'outer', inherit: false }, inner)
      await outer()
      expect([(await explain(inner)).dependsOn.tags, (await explain(outer)).dependsOn.tags]).toEqual([
        ['7', 'a', 'own'],
        [],
      ])
    })

    test('counts though nobody awaits it', async () => {
      const get = cachedMethod(
        { key: 'k' },
        numbering((load) => void load.dependOn('a')),
      )
      await get()
      await context.cache.invalidateTag('a')
      expect(await get()).toBe(2)
    })

    test('in a background refresh belongs to that refresh, not to the load that set it off', async () => {
      const body = numbering((load) => load.dependOn(`run-${inner.runs}`))
      const inner = cachedMethod({ key: 'inner', ttl: '1m', staleWhileRevalidate: '1h' }, body)
      await inner()
      vi.advanceTimersByTime(60_000)
      const outer = cachedMethod({ key: 'outer' }, () =>
        inner().finally(() => until('it has run', () => inner.runs > 1)),
      )
      await outer()
      await context.cache.idle()
      expect((await explain(inner)).dependsOn.tags).toEqual(['run-2'])
      expect((await explain(outer)).dependsOn.tags).not.toContain('run-2')
    })

    test('with something that is no tag warns, and the result is not stored', async () => {
      expect(await repeats(cachedMethod({ key: 'k' }, dependingOn([{ id: 1 }])))).toBe(false)
      expect(context.warnings.splice(0)).toHaveLength(1)
    })

    test('and doNotStore change nothing under verify', async () => {
      const cache = context.open({ verify: 1 })
      const mismatches = collectEvents(cache, 'mismatch')
      const get = cachedMethod({ key: 'k' }, async () => {
        await currentLoad()?.dependOn(`run-${get.runs}`)
        if (get.runs > 1) currentLoad()?.doNotStore('it is a check')
        return 'row'
      })
      await repeats(get)
      await cache.idle()
      expect([get.runs, mismatches]).toEqual([2, []])
      expect(await explain(get)).toMatchObject({ state: 'fresh', dependsOn: { tags: ['run-1'] } })
    })
  })

  describe('doNotStore', () => {
    test('keeps out its result and those around it, but not one beside it, and explain says why', async () => {
      const [inner, beside] = [cachedMethod({ key: 'inner' }, unstorable()), cachedMethod({ key: 'beside' })]
      const outer = cachedMethod({ key: 'outer' }, () => Promise.all([inner(), beside()]))
      expect([await outer(), await outer(), await inner()]).toEqual([[1, 1], [2, 1], 3])
      for (const get of [inner, outer]) expect(JSON.stringify(await explain(get))).toContain('it read a replica')
    })

    test.each([
      ['its own load', (body) => body],
      ['a load around it', (body) => cachedMethod({ key: 'inner' }, body)],
    ])('gives the callers that waited for %s a result each', async (_, within) => {
      const get = cachedMethod({ key: 'k' }, within(unstorable()))
      const hold = get.hold()
      const first = get()
      await hold.reached
      const { misses } = context.cache.stats()
      const others = range(3).map(() => get())
      await until('all have missed', () => context.cache.stats().misses >= misses + 3)
      hold.release()
      expect((await Promise.all([first, ...others])).sort()).toEqual([1, 2, 3, 4])
    })

    test('covers each id of a list’s run, and no later run', async () => {
      const rows = listMethod({ absentTtl: '1h' }, ([id]) => {
        if (rows.runs === 1) currentLoad().doNotStore('it read a replica')
        return [{ id }]
      })
      for (const _ of range(3)) await rows([1, 2])
      expect(rows.asked).toEqual([
        [1, 2],
        [1, 2],
      ])
    })

    test('in a put leaves the key invalidated', async () => {
      const get = cachedMethod({ key: 'k' }, () => `load ${get.runs}`)
      await get()
      await putMethod({ key: 'k' }, unstorable())()
      expect(await get()).toBe('load 2')
    })
  })
}
