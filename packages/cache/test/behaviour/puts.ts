import { aroundTransaction, Cache, CacheEach, CachePut } from '@wrap/cache'
import { describe, expect, test, vi } from 'vitest'
import { wrapError } from '../../../core/test/support/warnings.js'
import { cachedMethod, inTurn, listMethod, putMethod } from '../support/subject.js'

const ENTRY = { key: 'row:{0}', ttl: '1h', tags: ['rows'] }

export function describePuts(context) {
  /** A read, and a put that writes its second argument. */
  function table(options, ofPut) {
    const rows = new Map()
    const get = cachedMethod({ ...ENTRY, ...options }, (id) => rows.get(id) ?? 'none')
    const save = putMethod({ ...ENTRY, ...options, ...ofPut }, (id, row) => rows.set(id, row) && row)
    return { rows, get, save }
  }

  /** Starts a put, and stops it once it has written. */
  async function startSaving(save, ...args) {
    const hold = save.hold()
    const saving = save(...args)
    await hold.reached
    return () => hold.release() ?? saving
  }

  describe('@CachePut', () => {
    test('always runs, and its result is the next hit', async () => {
      const { get, save } = table()
      expect([await get(1), await get(2)]).toEqual(['none', 'none'])
      for (const row of ['a', 'a', 'b']) expect([await save(1, row), await get(1)]).toEqual([row, row])
      expect([await get(2), save.runs, get.runs]).toEqual(['none', 3, 2])
      expect(context.cache.stats()).toMatchObject({ hits: 4, misses: 2, loads: 2, invalidations: 3, errors: 0 })
    })

    test('stores a copy, for its ttl, under its tags', async () => {
      const { get, save } = table({ tags: ['rows', 'maker-{return.maker}'] })
      const saved = await save(1, { maker: 7, at: new Date(0) })
      saved.at = 'changed'
      expect([await get(1), get.runs]).toEqual([{ maker: 7, at: new Date(0) }, 0])
      for (const end of [
        () => context.cache.invalidateTag('rows'),
        () => context.cache.invalidateTag('maker-7'),
        () => vi.advanceTimersByTime(3_600_000),
      ]) {
        await save(1, { maker: 7 })
        const { runs } = get
        await end()
        await get(1)
        expect(get.runs).toBe(runs + 1)
      }
    })

    test('invalidates what depends on its key, other variants of it, and what it names', async () => {
      const { get, save } = table({}, { invalidates: ['other:{return}'], invalidatesTags: ['rows'] })
      const readers = [
        cachedMethod({ key: 'outer' }, () => get(1)),
        cachedMethod({ key: 'row:1', version: 2 }),
        cachedMethod({ key: 'other:a' }),
        cachedMethod({ key: 'list', tags: ['rows'] }),
      ]
      const all = () =>
        inTurn(
          (read) => read(),
          readers.map((read) => [read]),
        )
      await all()
      await save(1, 'a')
      expect([await all(), get.runs]).toEqual([['a', 2, 2, 2], 1])
    })

    test('stores for its own keySpecifier value, and invalidates for all', async () => {
      let user = 'Ann'
      context.open({ keySpecifier: () => user })
      const { get, save } = table()
      await get(1)
      user = 'Bob'
      expect([await save(1, 'a'), await get(1), get.runs]).toEqual(['a', 'a', 1])
      user = 'Ann'
      expect([await get(1), get.runs]).toEqual(['a', 2])
    })

    test('writes through to a list', async () => {
      const [rows, save] = [listMethod(), putMethod({ key: 'row:{0.id}' }, (row) => row)]
      await rows([1, 2])
      await save({ id: 2, run: 'put' })
      expect([await rows([1, 2]), rows.runs]).toEqual([
        [
          { id: 1, run: 1 },
          { id: 2, run: 'put' },
        ],
        1,
      ])
    })

    test.each([
      ['when is false', { when: () => false }],
      ['unless is true', { unless: () => true }],
      ['its ttl is 0', { ttl: 0 }],
    ])('only invalidates when %s', async (_, options) => {
      const { get, save } = table({}, options)
      await get(1)
      expect([await save(1, 'a'), await get(1), get.runs]).toEqual(['a', 'a', 2])
    })

    test('only invalidates when it returns nothing, but stores null', async () => {
      const [get, save] = [cachedMethod(ENTRY), putMethod(ENTRY, (_, result) => result)]
      expect([await get(1), await save(1), await get(1), await save(1, null), await get(1)]).toEqual([
        1,
        undefined,
        2,
        null,
        null,
      ])
    })

    test('serves a method that inserts or updates', async () => {
      const get = cachedMethod({ key: 'row:{0}' })
      const options = { key: 'row:{0.id?}', when: (row) => row.id !== undefined, invalidates: ['row:{return.id}'] }
      const save = putMethod(options, (row) => ({ id: 7, ...row }))
      await get(7)
      await save({ name: 'new' })
      expect([await get(7), await get(undefined)]).toEqual([2, 3])
      expect(await save({ id: 7, name: 'changed' })).toEqual(await get(7))
    })

    test('only invalidates when it throws', async () => {
      const { get, save } = table()
      await get(1)
      const hold = save.hold()
      const saving = save(1, 'half')
      await hold.reached
      hold.fail(new Error('lost'))
      await expect(saving).rejects.toThrow('lost')
      expect([await get(1), await get(1), get.runs]).toEqual(['half', 'half', 2])
    })

    test('only invalidates, and warns, when its result cannot be stored', async () => {
      const [get, save] = [cachedMethod(ENTRY), putMethod(ENTRY, () => ({ method() {} }))]
      expect([await get(1), await save(1), await get(1)]).toEqual([1, { method: expect.any(Function) }, 2])
      expect(context.warnings.splice(0)).toEqual([wrapError('UNSTORABLE_VALUE', 'The result was not stored')])
    })

    test('does not run when it cannot be keyed', async () => {
      const save = putMethod({ key: 'row:{0.id}' })
      await expect(save({})).rejects.toEqual(wrapError('MISSING_PROPERTY', 'The write did not run'))
      expect(save.runs).toBe(0)
    })

    test('in a transaction stores nothing, and invalidates at its end', async () => {
      const { rows, get, save } = table()
      await get(1)
      await aroundTransaction(() => save(1, 'rolled back').then(() => rows.set(1, 'other')))
      expect([await get(1), get.runs]).toEqual(['other', 2])
    })

    test('stores what it reads back through its own key, which is no hit', async () => {
      const { rows, get } = table()
      const save = putMethod(ENTRY, async (id, row) => {
        const before = await get(id)
        rows.set(id, `${before} ${row}`)
        return get(id)
      })
      await get(1)
      expect([await save(1, 'a'), get.runs, await get(1), get.runs]).toEqual(['none a', 3, 'none a', 3])
    })

    test('depends on the cached calls that it makes, and a load that calls it on its key', async () => {
      const [get, maker] = [cachedMethod(ENTRY), cachedMethod({ key: 'maker' })]
      const save = putMethod(ENTRY, async () => `by ${await maker()}`)
      const outer = cachedMethod({ key: 'outer' }, () => save(1))
      expect([await outer(), await outer(), await get(1), save.runs]).toEqual(['by 1', 'by 1', 'by 1', 1])
      await context.cache.invalidate('maker')
      expect([await get(1), await outer()]).toEqual([1, 'by 2'])
      await context.cache.invalidate('row:1')
      expect([await outer(), save.runs]).toEqual(['by 2', 3])
    })

    test('stores nothing that is built on a hit which it then invalidates', async () => {
      const { get } = table()
      const summary = cachedMethod({ key: 'summary' }, () => get(1))
      const save = putMethod(ENTRY, async () => `saved over ${await summary()}`)
      await summary()
      expect([await save(1), await get(1)]).toEqual(['saved over none', 'none'])
      expect(context.warnings.splice(0)).toEqual([wrapError('SELF_INVALIDATED', 'inherit: false')])
    })

    test('writes and stores what it was called with, if its argument changes before it starts', async () => {
      const get = cachedMethod({ key: 'row:{0}' })
      const save = putMethod({ key: 'row:{0.id}' }, ({ name }) => name)
      await inTurn(get, [[1], [2]])
      const row = { id: 1, name: 'Ann' }
      const saving = save(row)
      Object.assign(row, { id: 2, name: 'Bob' })
      expect([await saving, await get(2)]).toEqual(['Ann', 2])
      // In the process it starts within its call, so the change comes while it runs, and nothing is stored.
      expect(await get(1)).toBe(context.isInProcess ? 3 : 'Ann')
    })

    test('takes the place of its class’s @Cache, as @CacheEach does', async () => {
      let runs = 0
      @Cache({ ttl: '1h', methods: 'all' })
      class Rows {
        @CachePut({ key: 'row:{id}' }) async save(id) {
          return { id, run: ++runs }
        }
        @CacheEach({ key: 'row:{ids[*]}', by: 'id' }) async list(ids) {
          return []
        }
      }
      const rows = new Rows()
      await rows.list([1])
      expect([await rows.save(1), await rows.save(1), await rows.list([1])]).toEqual([
        { id: 1, run: 1 },
        { id: 1, run: 2 },
        [{ id: 1, run: 2 }],
      ])
    })
  })

  describe('@CachePut, overlapped', () => {
    test.each(['first', 'second'])(
      'by another: both run, and neither is stored, when the %s ends first',
      async (order) => {
        const { rows, get, save } = table()
        const ends = [await startSaving(save, 1, 'a'), await startSaving(save, 1, 'b')]
        for (const end of order === 'first' ? ends : ends.toReversed()) {
          await end()
          rows.set(1, `loaded ${get.runs}`)
          expect(await get(1)).toBe(rows.get(1))
        }
        expect([save.runs, get.runs]).toEqual([2, 2])
      },
    )

    test.skipIf(context.isInProcess)('by a put of another cache: the later write is served', async () => {
      const [mine, theirs] = [context.cache, context.open({ namespace: context.namespace })].map((cache) =>
        table({ cache }),
      )
      const endMine = await startSaving(mine.save, 1, 'a')
      await theirs.save(1, 'b')
      await endMine()
      mine.rows.set(1, 'b')
      expect([await mine.get(1), mine.get.runs]).toEqual(['b', 1])
    })

    const invalidators = [['this process', async () => (method, text) => context.cache[method](text)]]
    if (context.elsewhere) invalidators.push(['another process', () => context.elsewhere(context.namespace)])
    describe.each(invalidators)('by an invalidation from %s', (_, connect) => {
      test.each([
        ['invalidate', 'row:1'],
        ['invalidateTag', 'rows'],
        ['invalidateTag', 'of a'],
        ['clear', undefined],
      ])('%s %s: it is not stored', async (method, text) => {
        const [{ rows, get, save }, invalidate] = [table({ tags: ['rows', 'of {return}'] }), await connect()]
        const end = await startSaving(save, 1, 'a')
        rows.set(1, 'later')
        await invalidate(method, text)
        expect([await end(), await get(1)]).toEqual(['a', 'later'])
      })
    })

    test('by an invalidation of another key: it is stored', async () => {
      const { get, save } = table()
      const end = await startSaving(save, 1, 'a')
      await context.cache.invalidate('row:2')
      expect([await end(), await get(1), get.runs]).toEqual(['a', 'a', 0])
    })

    test('by an older load: it does not wait for that, and is not replaced by it', async () => {
      const { get, save } = table()
      const hold = get.hold()
      const loading = get(1)
      await hold.reached
      expect([await save(1, 'a'), await get(1)]).toEqual(['a', 'a'])
      hold.release()
      expect([await loading, await get(1), get.runs]).toEqual(['none', 'a', 1])
    })

    test('by a read: that does not wait for it, and what it loaded is not served afterwards', async () => {
      const { rows, get, save } = table()
      const end = await startSaving(save, 1, 'a')
      rows.set(1, 'not yet committed')
      expect(await get(1)).toBe('not yet committed')
      rows.set(1, 'a')
      expect([await end(), await get(1), get.runs]).toEqual(['a', 'a', context.isPlainKeyv ? 2 : 1])
    })
  })
}
