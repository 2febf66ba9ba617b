import { cached, cacheOf } from '@wrap/cache'
import { describe, expect, test, vi } from 'vitest'
import { wrapError } from '../../../core/test/support/warnings.js'
import { cachedMethod, listMethod } from '../support/subject.js'

const NOTHING = { keys: [], tags: [] }
const explain = (get, ...args) => cacheOf(get.subject, 'run').explain(...args)
const stateOf = async (...call) => (await explain(...call)).state

export function describeExplain(context) {
  describe('explain', () => {
    test('follows an entry from absent to fresh, stale and invalidated, and neither loads nor counts', async () => {
      const get = cachedMethod({ key: 'row:{0}', ttl: '1m', staleIfError: '1h', tags: ['rows', 'owner-{0}'] })
      const absent = {
        key: 'row:1',
        storeKey: context.isInProcess ? undefined : `@wrap:${context.namespace}:entry:row:1|4.0`,
        state: 'absent',
        expiresAt: undefined,
        dependsOn: { keys: [], tags: ['owner-1', 'rows'] },
        invalidatedBy: NOTHING,
      }
      expect(await explain(get, 1)).toStrictEqual(absent)
      await get(1)
      const [fresh, stats] = [{ ...absent, state: 'fresh', expiresAt: Date.now() + 60_000 }, context.cache.stats()]
      expect(await explain(get, 1)).toStrictEqual(fresh)
      vi.advanceTimersByTime(60_000)
      expect(await explain(get, 1)).toStrictEqual({ ...fresh, state: 'stale' })
      expect([get.runs, context.cache.stats()]).toEqual([1, stats])

      await context.cache.invalidateTag('owner-1')
      const invalidated = { ...fresh, state: 'invalidated', invalidatedBy: { keys: [], tags: ['owner-1'] } }
      for (let look = 0; look < 2; look++) expect(await explain(get, 1)).toStrictEqual(invalidated)
      await get(1)
      expect(await stateOf(get, 1)).toBe('fresh')
    })

    test('calls an entry expired that is past its ttl, for a method with no stale mode', async () => {
      const options = { key: 'row:{0}', ttl: '1m' }
      await cachedMethod({ ...options, staleIfError: '1h' })(1)
      const expiresAt = Date.now() + 60_000
      vi.advanceTimersByTime(60_000)
      expect(await explain(cachedMethod(options), 1)).toMatchObject({ state: 'expired', expiresAt })
    })

    test('names an invalidated key, also once it has been loaded again, and nothing for clear', async () => {
      const [get, other] = [1, 2].map((version) => cachedMethod({ key: 'row:{0}', version, ttl: Infinity }))
      await get(1).then(() => context.cache.idle())
      await context.cache.invalidate('row:1')
      await other(1).then(() => context.cache.idle())
      const invalidatedBy = { keys: ['row:1'], tags: [] }
      expect(await explain(get, 1)).toMatchObject({ state: 'invalidated', expiresAt: Infinity, invalidatedBy })
      await context.cache.clear()
      expect(await explain(other, 1)).toMatchObject({ state: 'invalidated', invalidatedBy: NOTHING })
    })

    test('gives what a nested entry inherited at any depth, and which of that killed it', async () => {
      const product = cachedMethod({ key: 'product:{0}', tags: ['maker-{return}'] }, (id) => id * 10)
      const cart = cachedMethod({ key: 'cart:{0}' }, async () => [await product(1), await product(2)])
      const page = cachedMethod({ key: 'page:{0}', tags: ['pages'] }, (id) => cart(id))
      await page(7)
      const dependsOn = { keys: ['cart:7', 'product:1', 'product:2'], tags: ['maker-10', 'maker-20', 'pages'] }
      expect(await explain(page, 7)).toMatchObject({ state: 'fresh', dependsOn, invalidatedBy: NOTHING })

      await context.cache.invalidate('product:2', 'product:3')
      const invalidatedBy = { keys: ['product:2'], tags: [] }
      expect(await explain(page, 7)).toMatchObject({ state: 'invalidated', dependsOn, invalidatedBy })
      expect(await stateOf(product, 1)).toBe('fresh')
    })

    test('gives the tags from a result', async () => {
      const get = cachedMethod({ key: 'list', tags: ['row-{return[*]}'] }, () => [2, 1])
      await get()
      await context.cache.idle()
      await context.cache.invalidateTag('row-2')
      expect(await explain(get)).toMatchObject({
        state: 'invalidated',
        dependsOn: { keys: [], tags: ['row-1', 'row-2'] },
        invalidatedBy: { keys: [], tags: ['row-2'] },
      })
    })

    test('takes one id of a list, whose remembered absence is fresh for the list alone', async () => {
      const get = listMethod({ absentTtl: '1m', tags: ['run-{return.run}'] })
      await get([1, -1])
      expect(await explain(get, [1])).toMatchObject({ key: 'row:1', state: 'fresh', dependsOn: { tags: ['run-1'] } })
      const single = cachedMethod({ key: 'row:{0}' })
      expect([await stateOf(get, [-1]), await stateOf(single, -1), await stateOf(get, [2])]).toEqual([
        'fresh',
        'absent',
        'absent',
      ])
      await expect(explain(get, [1, 2])).rejects.toEqual(wrapError('INVALID_ARGUMENT', 'a list of one id'))
      expect(get.runs).toBe(1)
    })

    test('calls an entry absent that the method would not be served for its tags', async () => {
      await cachedMethod({ key: 'k' })()
      for (const tags of [['more'], ['late-{return}']])
        expect(await stateOf(cachedMethod({ key: 'k', tags }))).toBe('absent')
    })

    test('calls an entry absent whose result does not give the method its tags, as a call takes it for a miss', async () => {
      await cachedMethod({ key: 'k' })()
      expect(await stateOf(cachedMethod({ key: 'k', resultTags: (rows) => rows.map(String) }))).toBe('absent')
      expect(context.warnings.splice(0)).toEqual([wrapError('CALLBACK_FAILED', 'did not give its tags')])
    })

    test('adds nothing to the load that asks', async () => {
      const inner = cachedMethod({ key: 'inner' })
      await inner()
      const outer = cachedMethod({ key: 'outer' }, () => stateOf(inner))
      expect([await outer(), (await explain(outer)).dependsOn]).toEqual(['fresh', NOTHING])
    })

    test('works for remember, and on a view', async () => {
      const view = cached({ get: (id) => id }, { namespace: 'api' })
      await context.cache.remember('k', () => view.get(1), { tags: ['t'] })
      expect(await cacheOf(view, 'get').explain(1)).toMatchObject({ key: 'api.get(1)', state: 'fresh' })
      const dependsOn = { keys: ['api.get(1)'], tags: ['t'] }
      expect(await context.cache.explain('k', { tags: ['t'] })).toMatchObject({ state: 'fresh', dependsOn })
    })
  })
}
