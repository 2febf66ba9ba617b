import { CacheEach } from '@wrap/cache'
import { describe, expect, test } from 'vitest'
import { wrapError } from '../../../core/test/support/warnings.js'
import { cachedMethod, inTurn, listMethod } from '../support/subject.js'

const UUID = 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'

class ObjectId {
  constructor(readonly hex) {}
  toJSON() {
    return this.hex
  }
}

export function describeListResults(context) {
  /** The result of a miss, once it is clear that a hit gives the same and runs for no item again. */
  async function resultOf(options, ids, result) {
    const rows = listMethod({ absentTtl: '1h', ...options }, () => result)
    const [missed, hit] = await inTurn(rows, [[ids], [ids]])
    expect([hit, rows.runs]).toStrictEqual([missed, 1])
    return missed instanceof Map ? [...missed] : missed
  }

  describe('a list’s result', () => {
    test('is in the order of the ids, each once, without absent ones or those that nobody asked for', async () => {
      const items = [{ id: 9 }, { id: 1 }, null, { id: 3 }, undefined, { id: null }, { id: 1 }]
      expect(await resultOf({}, [3, 2, 1, 3, '1'], items)).toEqual([{ id: 3 }, { id: 1 }])
      const get = cachedMethod({ key: 'row:{0}' })
      expect(await get(9)).toBe(1)
    })

    test('is a Map without by, under the caller’s own ids', async () => {
      const items = new Map([
        ['1', 0],
        [9, 9],
        [3n, ''],
        [4, null],
        [null, false],
        ['null', 'text'],
      ])
      expect(await resultOf({ by: undefined }, [3, 2, 1, 4, 'null', null], items)).toEqual([
        [3, ''],
        [1, 0],
        ['null', 'text'],
        [null, false],
      ])
    })

    test('is a Map that answers for each id as it was passed', async () => {
      context.open({ classes: [ObjectId] })
      const ids = [7, '7', 7n, new ObjectId('a1'), new ObjectId('a1'), 7]
      const rows = listMethod({ by: undefined }, (asked) => new Map(asked.map((id) => [id, id.hex ?? 'seven'])))
      for (const found of await inTurn(rows, [[ids], [ids]]))
        expect(ids.map((id) => found.get(id))).toEqual(['seven', 'seven', 'seven', 'a1', 'a1', 'seven'])
      expect(rows.asked).toEqual([[7, ids[3]]])
    })

    test.each([
      ['owner.id', { owner: { id: 1 } }],
      ['[0]', [1, 'a']],
      ["['row id']", { 'row id': '1' }],
      [(text) => text.slice(4), 'row 1'],
    ])('is matched by %s', async (by, item) => {
      expect(await resultOf({ by }, [1], [item])).toEqual([item])
    })

    test('is matched by the text of an id that is an object, or that holds a key’s syntax', async () => {
      const ids = [new ObjectId('a1'), 'b2', new Date(0), '{0[*]}|,~"', '__proto__']
      const items = ['a1', new ObjectId('b2'), new Date(0), '{0[*]}|,~"', '__proto__'].map((id, place) => ({
        id,
        place,
      }))
      context.open({ classes: [ObjectId] })
      expect(await resultOf({}, ids, items.toReversed())).toEqual(items)
    })

    test('is matched by what the key takes from ids that are objects', async () => {
      const refs = [
        { shop: 'a:b', sku: 'c', note: 1 },
        { shop: 'a', sku: 'b:c' },
        { shop: 'a:b', sku: 'c', note: 2 },
      ]
      const items = refs.slice(0, 2).map(({ shop, sku }, count) => ({ shop, sku, count }))
      const key = '{0[*].shop}:{0[*].sku}'
      expect(await resultOf({ key, by: (item) => item }, refs, items.toReversed())).toEqual(items)
      expect(await resultOf({ key: 'sku:{0[*].sku}', by: 'sku' }, refs, items)).toEqual(items)
      expect(await resultOf({ key: `map:${key}`, by: undefined }, refs, new Map([[items[1], 'found']]))).toEqual([
        [refs[1], 'found'],
      ])
    })

    test('may have an entity twice, also one of a class that is not listed', async () => {
      class Row {
        id = 1
      }
      const rows = listMethod({ serialize: false }, () => [new Row(), new Row()])
      expect(await rows([1])).toStrictEqual([new Row()])
    })

    test('is empty for no ids', async () => {
      const [array, map] = [listMethod(), listMethod({ by: undefined })]
      expect([await array([]), await map(new Set()), array.runs + map.runs]).toEqual([[], new Map(), 0])
    })

    test.each([
      [[1], [7]],
      [
        ['ANN', 'bob'],
        ['ann', 'bob'],
      ],
      [
        [1, ' 2'],
        [1, 2],
      ],
      [
        [1, '03'],
        [1, 3],
      ],
      [
        [1, UUID.toUpperCase()],
        [1, UUID],
      ],
      [
        [1, UUID.replaceAll('-', '')],
        [1, UUID],
      ],
      [
        [1, `{${UUID}}`],
        [1, UUID],
      ],
      [
        [1, 'Jose'],
        [1, 'José'],
      ],
      [
        [1, 2],
        [1, '2.00'],
      ],
      [
        [1, 2.5],
        [1, '2.50'],
      ],
    ])('is refused when %j are answered with %j, and no absence is stored', async (ids, answered) => {
      const rows = listMethod({ absentTtl: '1h' }, () => answered.map((id) => ({ id })))
      for (const _ of ['first', 'again'])
        await expect(rows(ids)).rejects.toEqual(wrapError('WRONG_LIST', 'Pass ids as the database spells them'))
    })

    const [array, map] = [{}, { by: undefined }]
    test.each([
      [array, new Map([[1, { id: 1 }]]), 'is Map, but with by it must be an array. For a Map by id, leave out by'],
      [array, { rows: [{ id: 1 }] }, 'is Object, but with by it must be an array'],
      [array, undefined, 'is Undefined, but with by it must be an array'],
      [map, [{ id: 1 }], "is Array, but must be a Map by id. For an array, add by: 'id'"],
      [map, { 1: { id: 1 } }, 'is Object, but must be a Map by id'],
      [array, [{ id: 1 }, { name: 'secret' }], 'has an item whose id cannot be read. Correct by, or add that column'],
      [array, [{ id: 1 }, { id: undefined }], 'has an item whose id cannot be read'],
      [array, [1, 2], 'has an item whose id cannot be read'],
      [{ by: (item) => item.owner.id }, [{ id: 1 }], 'has an item whose id cannot be read'],
      [
        map,
        new Map([[() => 1, 1]]),
        'has an item whose id cannot be read. Key the Map by the items of the list of ids',
      ],
      [
        array,
        [{ id: 1, name: 'secret' }, { id: 1 }],
        'has two different items for one id. For many to an id, return a Map',
      ],
    ])('is an error, and nothing is stored, with %o and %o', async (options, result, message) => {
      const rows = listMethod({ ...options, absentTtl: '1h' }, () => result)
      const error = await rows([1, 2]).catch((error) => error)
      expect(error).toEqual(wrapError('WRONG_LIST', `Subject.run: the result ${message}`))
      expect(error.message).not.toContain('secret')
      const mended = listMethod()
      await mended([1, 2])
      expect(mended.asked).toEqual([[1, 2]])
    })
  })

  describe('a list of ids', () => {
    test('may be a Set, a property of an argument, or a default, and is never changed', async () => {
      const seen = []
      const find = (ids, ...rest) => seen.push([ids, ...rest]) && [...ids].map((id) => ({ id }))
      class Rows {
        @CacheEach({ key: 'row:{ids[*]}', by: 'id' }) async second(trace, ids) {
          return find(ids, trace)
        }
        @CacheEach({ key: 'row:{query.ids[*]}', by: 'id' }) async property(query) {
          return find(query.ids, query.trace)
        }
        @CacheEach({ key: 'row:{ids[*]}', by: 'id' }) async destructured({ ids = [], trace } = {}) {
          return find(ids, trace)
        }
      }
      const rows = new Rows()
      await rows.second('a', Object.freeze([1]))
      await rows.second('b', new Set([1, 2]))
      await rows.property(Object.freeze({ ids: [2, 3], trace: 'c' }))
      expect(await rows.destructured({ ids: [4, 3], trace: 'd' })).toEqual([{ id: 4 }, { id: 3 }])
      expect(seen).toEqual([
        [[1], 'a'],
        [new Set([2]), 'b'],
        [[3], 'c'],
        [[4], 'd'],
      ])
    })

    class Query {
      ids = [1]
    }
    test.each([
      ['row:{0[*]}', undefined, 'needs an array or a Set of ids, but got Undefined'],
      ['row:{0[*]}', '1,2', 'needs an array or a Set of ids, but got String'],
      ['row:{0[*]}', [() => 1], 'function'],
      ['row:{0.ids[*]}', new Query(), 'Pass a plain object, or make the list a parameter'],
    ])('that %s cannot use goes to the method as it is: %o', async (key, given, message) => {
      const rows = listMethod({ key }, () => 'as it is')
      const outer = cachedMethod({ key: 'outer' }, () => rows(given))
      expect([await outer(), await outer(), outer.runs]).toEqual(['as it is', 'as it is', 2])
      expect(rows.asked[0]).toBe(given)
      expect(context.warnings.splice(0)).toEqual([wrapError('UNKEYABLE_VALUE', message)])
    })

    test('whose other arguments cannot be keyed runs uncached, and is still put in order', async () => {
      const rows = listMethod({ key: '{1.lang}:{0[*]}' })
      expect([await rows([1, 2], {}), rows.runs]).toEqual([
        [
          { id: 1, run: 1 },
          { id: 2, run: 1 },
        ],
        1,
      ])
      expect(context.warnings.splice(0)).toEqual([wrapError('MISSING_PROPERTY', 'The call ran uncached')])
    })
  })
}
