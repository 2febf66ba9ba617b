import { currentLoad } from '@wrap/cache'
import { describe, expect, test } from 'vitest'
import { wrapError } from '../../../core/test/support/warnings.js'
import { cachedMethod, inTurn, listMethod } from '../support/subject.js'

const idsUpTo = (count) => Array.from({ length: count }, (_, id) => id)

/** Each makes a method that has a dependency for each of `ids`. */
const SOURCES = {
  'tags from the result': () => cachedMethod({ key: 'k', tags: ['t-{return[*]}'] }, (ids) => ids),
  'tags from a list of arguments': () => cachedMethod({ key: 'k', tags: ['t-{0[*]}'] }, (ids) => ids),
  'calls of dependOn': () =>
    cachedMethod({ key: 'k' }, (ids) =>
      Promise.all(ids.map((id) => currentLoad().dependOn(`t-${id}`))).then(() => ids),
    ),
  'nested calls': () => {
    // Each call is one key, and a tag for each other id of its ten.
    const inner = cachedMethod({ key: 't-{0}', tags: ['t-{1[*]}'] })
    const call = (ids, start) => inner(ids[start], ids.slice(start + 1, start + 10))
    const body = async (ids) => (await Promise.all(ids.filter((id) => id % 10 === 0).map((id) => call(ids, id)))) && ids
    return cachedMethod({ key: 'k' }, body)
  },
}

export function describeManyDependencies(context) {
  test('a list of 10,000 ids is stored by ten runs, and an entry may depend on them all', async () => {
    const [rows, ids] = [listMethod({ ttl: '1h' }), idsUpTo(10_000).map((id) => id + 1)]
    const count = cachedMethod({ key: 'count', ttl: '1h' }, async () => (await rows(ids)).length)
    context.open({ maxSize: 20_000 })
    expect([await count(), await count(), count.runs]).toEqual([10_000, 10_000, 1])
    await context.cache.invalidate('row:9999')
    expect([await count(), rows.asked.map(({ length }) => length)]).toEqual([10_000, [...Array(10).fill(1000), 1]])
  })

  describe.each(Object.keys(SOURCES))('with %s', (source) => {
    test('an entry may have 10,000 dependencies', async () => {
      const [get, ids] = [SOURCES[source](), idsUpTo(10_000)]
      expect([await inTurn(get, [[ids], [ids]]), get.runs]).toEqual([[ids, ids], 1])
      await context.cache.invalidateTag('t-9999')
      await get(ids)
      expect(get.runs).toBe(2)
    })

    test('past that it runs uncached, with one warning', async () => {
      const [get, ids] = [SOURCES[source](), idsUpTo(10_001)]
      expect([await inTurn(get, [[ids], [ids]]), get.runs]).toEqual([[ids, ids], 2])
      expect(context.warnings.splice(0)).toEqual([wrapError('TOO_MANY_DEPENDENCIES', 'more than 10000 keys and tags')])
    })
  })
}
