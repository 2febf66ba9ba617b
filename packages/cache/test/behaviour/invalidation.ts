import { cacheOf } from '@wrap/cache'
import { describe, expect, test } from 'vitest'
import { wrapError } from '../../../core/test/support/warnings.js'
import { cachedMethod, inTurn } from '../support/subject.js'

const WAYS = [
  ['invalidate', 'user:7'],
  ['invalidateTag', 'user-7'],
  ['clear', undefined],
]

export function describeInvalidation(context) {
  const reader = (body) => cachedMethod({ key: 'user:{0}', ttl: '1h', tags: ['user', 'user-{0}'] }, body)
  const invalidators = [['this process', async () => (method, text) => context.cache[method](text)]]
  if (context.elsewhere) invalidators.push(['another process', () => context.elsewhere(context.namespace)])

  describe.each(invalidators)('the race with an invalidation from %s', (_, connect) => {
    async function race(method, text) {
      let row = 'old'
      const [get, invalidate] = [reader(() => row), await connect()]
      const hold = get.hold()
      const first = get(7)
      await hold.reached
      row = 'new'
      await invalidate(method, text)
      return { get, endOldLoad: () => hold.release() ?? first }
    }

    test.each(WAYS)('%s: the old load’s result is not served afterwards', async (method, text) => {
      const { get, endOldLoad } = await race(method, text)
      expect([await endOldLoad(), await get(7), await get(7), get.runs]).toEqual(['old', 'new', 'new', 2])
    })

    test.each(WAYS)('%s: a call that starts during the old load does not join it', async (method, text) => {
      const { get, endOldLoad } = await race(method, text)
      expect([await get(7), await endOldLoad(), await get(7)]).toEqual(['new', 'old', 'new'])
    })
  })

  describe('invalidation', () => {
    test('reaches what it names and nothing else', async () => {
      const [get, other] = [reader(), cachedMethod({ key: 'other' })]
      const all = async () => [await get(7), await get('urn:7'), await other()]
      await all()
      await context.cache.invalidate('user:urn:7', 'user', 'user:*', 'unknown')
      expect(await all()).toEqual([1, 3, 1])
      await context.cache.invalidateTag('user-7', 'other')
      expect(await all()).toEqual([4, 3, 1])
      await context.cache.invalidateTag('user')
      expect(await all()).toEqual([5, 6, 1])
      await context.cache.clear()
      expect(await all()).toEqual([7, 8, 2])
    })

    test('stays within its namespace', async () => {
      const first = context.cache
      await first.remember('k', () => 'first', { tags: ['t'] })
      const second = context.open()
      expect(await second.remember('k', () => 'second')).toBe('second')
      await Promise.all([second.clear(), second.invalidate('k'), second.invalidateTag('t')])
      expect(await first.remember('k', () => 'again', { tags: ['t'] })).toBe('first')
    })

    test('is confirmed when many callers ask for the same one at once', async () => {
      await Promise.all(Array.from({ length: 50 }, () => context.cache.invalidateTag('hot')))
      expect(context.cache.stats()).toMatchObject({ invalidations: 50, errors: 0 })
    })

    test('cannot be dodged by an entry that was stored under other tags', async () => {
      const get = cachedMethod({ key: 'k', tags: (tag) => [tag] })
      await get('a')
      await context.cache.invalidateTag('b')
      expect(await get('b')).toBe(2)
    })
  })

  describe('a write', () => {
    test('always runs, and has invalidated by the time its caller resumes', async () => {
      const get = reader()
      const update = cachedMethod({
        invalidates: ['user:{0}'],
        invalidatesTags: (id, others) => others.map((other) => `user-${other}`),
      })
      await inTurn(get, [[1], [2], [3]])
      expect(
        await inTurn(update, [
          [1, [2]],
          [1, [2]],
        ]),
      ).toEqual([1, 2])
      expect(await inTurn(get, [[1], [2], [3]])).toEqual([4, 5, 3])
    })

    test('invalidates after it settles, also when it throws, by its arguments as they were', async () => {
      const get = reader()
      const update = cachedMethod({ invalidates: ['user:{0.id}'] }, (user) => delete user.id)
      const hold = update.hold()
      const writing = update({ id: 7 })
      expect(await get(7)).toBe(1)
      hold.fail(new Error('half written'))
      await expect(writing).rejects.toThrow('half written')
      expect(await get(7)).toBe(2)
    })

    test('still invalidates when the cache was closed while it ran', async () => {
      const update = cachedMethod({ invalidates: ['user:7'] })
      const hold = update.hold()
      const writing = update()
      await context.cache.close()
      hold.release()
      await writing
      expect(context.cache.stats()).toMatchObject({ invalidations: 1, errors: 0 })
    })

    test.each([
      ['dept-{1.deptId}', {}, 'MISSING_PROPERTY', 'reads deptId, which does not exist'],
      ['dept-{1.deptId}', { deptId: undefined }, 'MISSING_PROPERTY', 'write {1.deptId?} if it may be absent'],
      ['dept-{1}', undefined, 'MISSING_PROPERTY', 'reads 1, which is undefined'],
      ['dept-{1}', [1, 2], 'UNKEYABLE_VALUE', 'Write {1[*]} to name each item'],
      ['dept-{1}', new Set([1]), 'UNKEYABLE_VALUE', 'a whole list'],
      ['dept-{1}', () => {}, 'UNKEYABLE_VALUE', 'holds a function'],
    ])('does not run if %s would name nothing for %o', async (template, argument, code, message) => {
      for (const option of ['invalidates', 'invalidatesTags']) {
        const update = cachedMethod({ [option]: ['user-{0}', template] })
        await expect(update(7, argument)).rejects.toEqual(wrapError(code, message))
        expect(update.runs).toBe(0)
      }
    })

    test('with a ? in a path runs without that value', async () => {
      const [get, update] = [reader(), cachedMethod({ invalidatesTags: ['dept-{1.deptId?}', 'user-{0}'] })]
      expect([await get(7), await update(7, {}), await get(7)]).toEqual([1, 1, 2])
    })

    test('whose result does not say what to invalidate clears the cache', async () => {
      const [get, update] = [reader(), cachedMethod({ invalidates: ['user:{return.idd}'] }, () => ({ id: 7 }))]
      expect([await get(7), await update(), await get(7)]).toEqual([1, { id: 7 }, 2])
      expect(context.warnings.splice(0)).toEqual([wrapError('INVALIDATION_FAILED', /was cleared: .*reads idd/)])
    })

    test('with a key and a ttl always runs, and stores its result', async () => {
      let name
      const get = cachedMethod({ key: 'name:{0}' }, () => name)
      const rename = cachedMethod({ key: 'name:{0}', ttl: '1h', invalidatesTags: ['user'] }, (_, next) => {
        name = next
        return name
      })
      await inTurn(
        rename,
        ['Ann', 'Bea', 'Ann'].map((next) => [1, next]),
      )
      expect([name, rename.runs]).toEqual(['Ann', 3])
      expect([await get(1), get.runs]).toEqual(['Ann', 0])
      await Promise.all([rename(1, 'Cy'), rename(1, 'Cy')])
      expect(rename.runs).toBe(5)
    })

    const selfInvalidating = () =>
      cachedMethod({ key: 'index', tags: ['user'], invalidates: ['index'], invalidatesTags: ['user'] })

    test('keeps its own result when it invalidates its own key and tag', async () => {
      const [get, rebuild] = [reader(), selfInvalidating()]
      expect([await get(7), await rebuild(), await get(7)]).toEqual([1, 1, 2])
      expect(await cacheOf(rebuild.subject, 'run').peek()).toEqual({ value: 1 })
    })

    test('still invalidates what was loaded while it ran', async () => {
      const [get, rebuild] = [reader(), selfInvalidating()]
      const hold = rebuild.hold()
      const running = rebuild()
      await hold.reached
      await get(7)
      hold.release()
      await running
      expect(await get(7)).toBe(2)
    })

    test('does not keep its own result when somebody else invalidated meanwhile', async () => {
      const rebuild = selfInvalidating()
      const hold = rebuild.hold()
      const running = rebuild()
      await hold.reached
      await context.cache.invalidateTag('user')
      hold.release()
      expect([await running, await rebuild()]).toEqual([1, 2])
    })
  })
}
