import { currentLoad, integrate } from '@wrap/cache'
import { describe, expect, test, vi } from 'vitest'
import { gate } from '../../../core/test/support/gate.js'
import { cachedMethod, putMethod, repeats } from '../support/subject.js'

/** A piece that depends on the tag of its name, and gives the number of its run. */
function numbered(name, meanwhile) {
  let runs = 0
  return (load = currentLoad()) =>
    load.reuse(name, async (piece) => {
      await piece.dependOn(name)
      const text = `${name}${++runs}`
      await meanwhile?.()
      return text
    })
}

export function describePieces(context) {
  const invalidators = [['this process', async () => (method, text) => context.cache[method](text)]]
  if (context.elsewhere) invalidators.push(['another process', () => context.elsewhere(context.namespace)])

  describe.each(invalidators)('with invalidations by %s,', (_, connect) => {
    test('a load runs only the pieces that changed, where they can be kept, and follows them all', async () => {
      const [a, b, invalidate] = [numbered('a'), numbered('b'), await connect()]
      const get = cachedMethod({ key: 'k', inherit: false }, async () => `${await a()} ${await b()}`)
      expect([await get(), await get()]).toEqual(['a1 b1', 'a1 b1'])
      await invalidate('invalidateTag', 'a')
      expect(await get()).toBe(context.hasMemory ? 'a2 b1' : 'a2 b2')
      await invalidate('invalidateTag', 'b')
      expect(await get()).toBe(context.hasMemory ? 'a2 b2' : 'a3 b3')
    })

    test('a piece that was invalidated while it ran is not kept', async () => {
      const invalidate = await connect()
      const a = numbered(
        'a',
        vi.fn().mockImplementationOnce(() => invalidate('invalidateTag', 'a')),
      )
      const get = cachedMethod({ key: 'k' }, () => a())
      expect([await get(), await get(), await get()]).toEqual(['a1', 'a2', 'a2'])
    })

    test.for([
      ['invalidate', 'k'],
      ['invalidateTag', 'own'],
      ['clear', undefined],
    ])('an entry that is ended by %s is read anew', async (call) => {
      const [a, invalidate] = [numbered('a'), await connect()]
      const get = cachedMethod({ key: 'k', tags: ['own'] }, () => a())
      await get()
      await invalidate(...call)
      expect(await get()).toBe('a2')
    })

    test("a snapshot's tags count from its start", async () => {
      const invalidate = await connect()
      const meanwhile = vi.fn().mockImplementationOnce(() => invalidate('invalidateTag', 'a'))
      const get = cachedMethod({ key: 'k' }, async () => {
        const snapshot = await currentLoad().beginSnapshot()
        await meanwhile()
        await snapshot.dependOn('a')
        snapshot.end()
        return get.runs
      })
      expect([await get(), await get(), await get()]).toEqual([1, 2, 2])
      await invalidate('invalidateTag', 'a')
      expect(await get()).toBe(3)
    })

    test("a record's copy ends with the tag of its name", async () => {
      const [{ write, readCopy }, invalidate] = [integrate(context.cache, 'a source'), await connect()]
      await cachedMethod({ key: 'k' })()
      expect(await readCopy('r')).toBeUndefined()
      for (const text of ['old', 'new']) {
        await write('r', text, '1h')
        await invalidate('invalidateTag', 'r')
        expect([await readCopy('r'), await readCopy('r')]).toEqual([text, text])
      }
    })
  })

  test('a load that ends within its snapshot is not stored', async () => {
    const get = cachedMethod({ key: 'k' }, () =>
      currentLoad()
        .beginSnapshot()
        .then(() => get.runs),
    )
    expect(await repeats(get)).toBe(false)
  })

  test('isFor knows the strings of the keySpecifier, and no part of one', async () => {
    context.open({ keySpecifier: () => ({ tenant: 'north|"east', user: 7 }) })
    const ask = cachedMethod({}, (...texts) => texts.map((text) => currentLoad().isFor(text)))
    expect(await ask('north|"east', 'north', 'east', 'south')).toEqual([true, false, false, false])
  })

  test('close first waits for an integration, which can still use the store', async () => {
    const { beforeClose, write, read } = integrate(context.cache, 'a source')
    const seen = []
    beforeClose(async () => seen.push('undone'))()
    beforeClose(async () => seen.push(...(await write('r', 'last', '1h').then(() => read(['r'])))))
    await context.cache.close()
    expect(seen.splice(0)).toEqual(['last'])
  })

  describe.runIf(context.hasMemory)('a kept piece', () => {
    test('is shared by methods, is in no statistic, and lasts no longer than the entry that made it', async () => {
      const a = numbered('a')
      const get = cachedMethod({ key: 'k:{0}', ttl: '10s' }, () => a())
      expect([await get(1), await get(2)]).toEqual(['a1', 'a1'])
      expect(context.cache.stats()).toMatchObject({ hits: 0, misses: 2, loads: 2 })
      vi.advanceTimersByTime(10_001)
      expect(await get(1)).toBe('a2')
    })

    test('is not given to a method whose ttl it is older than, or to a refresh', async () => {
      const a = numbered('a')
      await cachedMethod({ key: 'long', ttl: '50s' }, () => a())()
      const [short, later] = ['5s', '20s'].map((ttl) =>
        cachedMethod({ key: ttl, ttl, staleWhileRevalidate: '1h' }, () => a()),
      )
      vi.advanceTimersByTime(10_000)
      expect([await later(), await short()]).toEqual(['a1', 'a2'])
      vi.advanceTimersByTime(5001)
      await short()
      await context.cache.idle()
      expect(await short()).toBe('a3')
    })

    test('is not given to a put, or while its tag is held', async () => {
      const a = numbered('a')
      const get = cachedMethod({ key: 'k:{0}' }, () => a())
      await get(1)
      expect(await putMethod({ key: 'put' }, () => a())()).toBe('a2')
      integrate(context.cache, 'a source').hold(['a'])
      expect(await get(2)).toBe('a3')
    })

    test('follows the pieces within it, and not the tags that its load takes meanwhile', async () => {
      const [inner, started, other] = [numbered('inner'), gate(), gate()]
      let runs = 0
      const outer = () =>
        currentLoad().reuse('outer', async (piece) => {
          started.open()
          await other.promise
          return `outer${++runs} ${await inner(piece)}`
        })
      const get = cachedMethod({ key: 'k' }, async () => {
        const beside = get.runs === 1 && started.promise.then(() => currentLoad().dependOn('beside')).then(other.open)
        return (await Promise.all([outer(), beside]))[0]
      })
      await get()
      await context.cache.invalidateTag('beside')
      expect([await get(), get.runs]).toEqual(['outer1 inner1', 2])
      await context.cache.invalidateTag('inner')
      expect(await get()).toBe('outer2 inner2')
    })
  })
}
