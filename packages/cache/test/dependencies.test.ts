import { Cache, configureCache } from '@wrap/cache'
import Keyv from 'keyv'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { collectWarnings, wrapError } from '../../core/test/support/warnings.js'
import { cachedMethod, inTurn } from './support/subject.js'

const warnings = collectWarnings()
let cache
beforeEach(() => {
  cache = configureCache()
})

describe('a mistake throws when the class is defined', () => {
  test.each([
    [
      { key: 'u:{return.id}' },
      'INVALID_TEMPLATE',
      /^find: the key 'u:{return.id}' cannot have return.* Put that in tags/,
    ],
    [{ key: 'u:{ids[*]}' }, 'INVALID_TEMPLATE', /^find: the key 'u:{ids\[\*\]}' cannot have \[\*\]/],
    [
      { tags: ['{ids[*]}-{others[*]}'] },
      'INVALID_TEMPLATE',
      /^find: .* on two lists, ids and others. Give each its own/,
    ],
    [{ invalidates: ['{ids[*]}-{return[*]}'] }, 'INVALID_TEMPLATE', 'two lists, ids and return'],
    [{ tags: ['{return[*].a[*]}{return[*].b[*]}'] }, 'INVALID_TEMPLATE', 'two lists, return[*].a and return[*].b'],
    [{ tags: ['u-{result.id}'] }, 'UNKNOWN_PARAMETER', /names result, but .* write {return.id}/],
    [{ invalidates: ['u:{result[*]}'] }, 'UNKNOWN_PARAMETER', 'write {return[*]}'],
    [{ tags: ['{idz[*]}'] }, 'UNKNOWN_PARAMETER', 'names idz'],
    [{ tags: ['{return..id}'] }, 'INVALID_PATH', "Received 'return..id'"],
    [{ tags: ['{return[*]id}'] }, 'INVALID_PATH', "Received 'return[*]id'"],
    [{ tags: ['{[*]}'] }, 'INVALID_PATH', "the tag '{[*]}' is malformed"],
    [{ tags: ['{ids.*}'] }, 'INVALID_PATH', 'is malformed'],
    [{ resultTags: ['u-{return.id}'] }, 'INVALID_OPTION', 'find: resultTags must be a synchronous function'],
    [{ resultTags: async () => [] }, 'INVALID_OPTION', 'find: resultTags must be a synchronous function'],
    [{ inherit: 'no' }, 'INVALID_OPTION', 'find: inherit must be a boolean'],
  ])('%j', (options, code, message) => {
    expect(
      () =>
        class {
          @Cache(options) async find(ids, others) {}
        },
    ).toThrow(wrapError(code, message))
  })
})

describe('a result whose tags cannot be made is returned but not stored, with one warning', () => {
  test.each([
    [{ tags: ['u-{return.usrId}'] }, { id: 1 }, 'MISSING_PROPERTY', "'u-{return.usrId}' reads usrId, which does not"],
    [{ tags: ['u-{return[*].id}'] }, [{ id: 1 }, {}], 'MISSING_PROPERTY', 'write id? if it may be absent'],
    [{ tags: ['u-{return.id}'] }, [{ id: 1 }], 'MISSING_PROPERTY', 'put [*] before it'],
    [{ tags: ['u-{return[*]}'] }, 'abc', 'UNKEYABLE_VALUE', 'needs an array, a Set or a Map, but got String'],
    [{ tags: ['u-{return[*].id}'] }, { id: 1 }, 'UNKEYABLE_VALUE', 'but got Object. Leave [*] out'],
    [{ resultTags: (user) => user.id }, { id: 1 }, 'UNKEYABLE_VALUE', 'resultTags returned number. Return a list.'],
    [{ resultTags: (user) => [user.team] }, { id: 1 }, 'UNKEYABLE_VALUE', 'a tag must be a string or a number'],
    [{ resultTags: (user) => [user.id] }, null, 'CALLBACK_FAILED', 'TypeError'],
    [{ resultTags: () => Promise.reject(new Error('no')) }, 1, 'UNKEYABLE_VALUE', 'a callback returned a promise'],
  ])('%j of %j', async (options, result, code, message) => {
    const get = cachedMethod(options, () => result)
    const outer = cachedMethod({}, get)
    expect([await outer(), await outer(), get.runs]).toEqual([result, result, 2])
    expect(warnings).toEqual([wrapError(code, message)])
    expect(warnings[0].message).toMatch(/^Subject.run: .* The result was not stored.$/)
  })

  test('also in remember', async () => {
    let runs = 0
    const get = () => cache.remember('k', () => ++runs, { resultTags: () => Promise.reject(new Error('no')) })
    expect([await get(), await get(), warnings]).toEqual([1, 2, [wrapError('UNKEYABLE_VALUE', 'Return a list')]])
  })
})

test('a destructured property named return, and a parameter named result, still mean the argument', async () => {
  class Flights {
    runs = 0
    @Cache({ key: 'trip:{return}', tags: ['{return}', '{result}'] }) async search({ return: back }, result) {
      return ++this.runs
    }
  }
  const flights = new Flights()
  const search = () => flights.search({ return: 'monday' }, 'cheap')
  for (const invalidate of [() => cache.invalidate('trip:monday'), () => cache.invalidateTag('monday')]) {
    await search()
    await invalidate()
  }
  await search()
  await cache.invalidateTag('cheap')
  expect(await search()).toBe(4)
})

test('an entry outlives the eviction of the inner ones, and still dies with them', async () => {
  cache = configureCache({ maxSize: 1 })
  const price = cachedMethod({ key: 'price:{0}' })
  const cart = cachedMethod({ key: 'cart' }, () => inTurn(price, [[1], [2], [3]]))
  expect([await cart(), await cart()]).toEqual(Array(2).fill([1, 2, 3]))
  await cache.invalidate('price:1')
  expect(await cart()).toEqual([4, 5, 6])
})

test('in the process, a load that more invalidations have overtaken than the journal holds is not stored', async () => {
  const tags = Array.from({ length: 25_000 }, (_, id) => `row-${id}`)
  const get = cachedMethod({ key: 'k', tags: ['row-{return}'] }, async () => {
    if (get.runs === 1) await cache.invalidateTag(tags)
    return 0
  })
  await inTurn(get, [[], [], []])
  expect(get.runs).toBe(2)
})

test('a store is not asked for one key twice in a batch, when an entry and its dependency are read together', async () => {
  const store = new Keyv()
  const cache = configureCache({ store })
  const inner = () => cache.remember('inner', () => 'value', { tags: ['tag'] })
  const outer = () => cache.remember('outer', inner)
  await outer()
  const getMany = vi.spyOn(store, 'getMany')
  await Promise.all([outer(), inner()])
  const [keys] = getMany.mock.calls[0]
  expect([keys, cache.stats().hits]).toEqual([[...new Set(keys)], 2])
})
