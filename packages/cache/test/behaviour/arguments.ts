import { Cache, cacheOf } from '@wrap/cache'
import { describe, expect, test } from 'vitest'
import { ORDERS } from '../../../core/test/support/orders.js'
import { cachedMethod, inTurn, putMethod } from '../support/subject.js'

class User {
  constructor(name, role) {
    Object.assign(this, { name, role })
  }
  toJSON() {
    return { name: this.name }
  }
}

export function describeArguments(context) {
  const each = (values) => values.map((value) => [value])

  describe.each([
    ['an automatic key', {}],
    ['a template', { key: 'find:{0}' }],
  ])('arguments that %s tells apart, and invalidates together', (_, options) => {
    async function expectApart(first, second) {
      const get = cachedMethod(options)
      expect(await inTurn(get, each([first(), second(), first(), second()]))).toEqual([1, 2, 1, 2])
      await cacheOf(get.subject, 'run').invalidate(first())
      expect(await inTurn(get, each([first(), second()]))).toEqual([3, 4])
    }

    test('instances whose toJSON leaves data out', async () => {
      await expectApart(
        () => new User('Ann', 'admin'),
        () => new User('Ann', 'guest'),
      )
      await expectApart(
        () => ({ by: [new User('Bob', { is: ['admin'] })] }),
        () => ({ by: [new User('Bob', { is: [] })] }),
      )
    })

    test('a subclass of Map whose toJSON leaves items out', async () => {
      class Bag extends Map {
        toJSON = () => ({ size: this.size })
      }
      await expectApart(
        () => new Bag([[1, 'a']]),
        () => new Bag([[1, 'b']]),
      )
    })

    test('the orders of properties', async () => {
      for (const [sort, reversed] of ORDERS)
        await expectApart(
          () => ({ order: sort }),
          () => ({ order: reversed }),
        )
    })

    test('built-ins with properties beyond their kind', async () => {
      for (const make of [() => new Map(), () => new Set(), () => new Date(0), () => /a/, () => Buffer.alloc(500)])
        await expectApart(
          () => Object.assign(make(), { total: 1 }),
          () => Object.assign(make(), { total: 2 }),
        )
    })
  })

  describe('one object that is reused for concurrent calls', () => {
    const ids = [1, 2, 3]

    test.each([
      ['a read', (body) => cachedMethod({ key: 'row:{0.id}' }, body)],
      ['a read with an automatic key', (body) => cachedMethod({}, body)],
      ['a put', (body) => putMethod({ key: 'row:{0.id}' }, body)],
      ['a write', (body) => cachedMethod({ invalidates: ['row:{0.id}'] }, body)],
    ])('gives %s what it was called with', async (_, create) => {
      const [call, query] = [create(({ id, where }) => [id, where.ids[0]]), { where: { ids: [] } }]
      const calls = ids.map((id) => {
        query.where.ids[0] = id
        return call(Object.assign(query, { id }))
      })
      const expected = ids.map((id) => [id, id])
      expect(await Promise.all(calls)).toEqual(expected)
      expect(await inTurn(call, each(ids.map((id) => ({ where: { ids: [id] }, id }))))).toEqual(expected)
      expect(context.warnings.splice(0).filter(({ code }) => code !== 'KEY_CHANGED')).toEqual([])
    })

    test.skipIf(context.isInProcess)('is rejected if it is an instance, which cannot be copied', async () => {
      const [get, query] = [cachedMethod({ key: 'row:{0.id}' }, ({ id }) => id), new (class Query {})()]
      const outcomes = ids.map((id) => get(Object.assign(query, { id })).catch(({ code }) => code))
      expect(await Promise.all(outcomes)).toEqual(['KEY_CHANGED', 'KEY_CHANGED', 3])
    })

    test.skipIf(context.isInProcess)(
      'is rejected by a put, though the key is not made from that instance',
      async () => {
        const [save, row] = [putMethod({ key: 'row:{0}' }, (_, { name }) => name), new (class Row {})()]
        const outcomes = ['Ann', 'Bob'].map((name, id) =>
          save(id, Object.assign(row, { name })).catch(({ code }) => code),
        )
        expect(await Promise.all(outcomes)).toEqual(['KEY_CHANGED', 'Bob'])
      },
    )

    test('is not stored under its old key by a method that reads it late', async () => {
      const get = cachedMethod({ key: 'row:{0.id}' }, (query) => Promise.resolve().then(() => query.id))
      const query = {}
      await Promise.all(ids.map((id) => get(Object.assign(query, { id }))))
      expect(await inTurn(get, each(ids.map((id) => ({ id }))))).toEqual(ids)
      context.warnings.length = 0
    })
  })

  describe('arguments', () => {
    test('a listed class can be a sort, and a keySpecifier can have hidden data', async () => {
      class Sort {}
      let user = null
      context.open({ classes: [Sort], keySpecifier: () => user })
      const get = cachedMethod()
      expect(await inTurn(get, each(ORDERS[1].map((sort) => Object.assign(new Sort(), sort))))).toEqual([1, 2])
      const as = (role) => {
        user = new User('Ann', role)
        return get()
      }
      expect(await inTurn(as, each(['admin', 'guest', 'admin']))).toEqual([3, 4, 3])
    })

    test('an invalidation or a tag needs only the text, whatever else the instance holds', async () => {
      const busy = new User('Ann', () => 'admin')
      const [get, automatic] = [cachedMethod({ key: 'of:{0}' }), cachedMethod()]
      const tagged = cachedMethod({ key: 'tagged', tags: ['{0}'] })
      const all = () => Promise.all([get(new User('Ann')), automatic(new User('Ann')), tagged(busy)])
      expect([await all(), await all()]).toEqual(Array(2).fill([1, 1, 1]))
      await cachedMethod({ invalidates: ['of:{0}'], invalidatesTags: ['{0}'] })(busy)
      await cacheOf(automatic.subject, 'run').invalidate(busy)
      expect(await all()).toEqual([2, 2, 2])
    })

    test('a recipe says what an instance holds beyond its toJSON', async () => {
      context.open({ classes: [{ type: User, encode: ({ role }) => role.name, decode: String }] })
      const users = [Math.min, Math.max, Math.min].map((role) => new User('Ann', role))
      expect(await inTurn(cachedMethod(), each(users))).toEqual([1, 2, 1])
    })

    test('instances of classes that a mixin has given one name stay apart', async () => {
      const types = [class Buyer {}, class Seller {}]
      for (const { prototype } of types)
        Object.defineProperties(prototype, Object.getOwnPropertyDescriptors(User.prototype))
      expect(await inTurn(cachedMethod(), each([...types, ...types].map((Type) => new Type())))).toEqual([1, 2, 1, 2])
    })

    test('what reads as text may keep a cache, and data may point back at its instance', async () => {
      class Id {
        cached = { parts: [Math.random()] }
        toJSON() {
          return 'f00'
        }
      }
      const inTeam = (role) => {
        const user = new User('Ann', role)
        return Object.assign(user, { team: [user] })
      }
      const values = [new Id(), new Id(), inTeam('admin'), inTeam('admin'), inTeam('guest')]
      expect(await inTurn(cachedMethod(), each(values))).toEqual([1, 1, 2, 2, 3])
    })

    test('map’s index and array are left out, unless the method can read them', async () => {
      const asked = []
      class Rows {
        @Cache async one(id) {
          return asked.push(id)
        }
        @Cache async indexed(id, index) {
          return index
        }
      }
      const rows = new Rows()
      const [one, indexed] = [rows.one.bind(rows), rows.indexed.bind(rows)]
      await Promise.all(['a', 'b'].map(one))
      await Promise.all([...['b', 'a', 'b'].map(one), one('a')])
      await cacheOf(rows, 'one').invalidate('a')
      await Promise.all(['b', 'a'].map(one))
      await one('b', 0, ['x'])
      expect(asked.toSorted()).toEqual(['a', 'a', 'b', 'b'])
      expect(await Promise.all(['a', 'a'].map(indexed))).toEqual([0, 1])
    })

    test('classes whose constructor a mixin has replaced have keys of their own', async () => {
      class Finder {
        @Cache async find() {
          return this.table()
        }
      }
      const mix = (table) => {
        class Repository {
          table() {
            return table
          }
        }
        Object.defineProperties(Repository.prototype, Object.getOwnPropertyDescriptors(Finder.prototype))
        return Repository
      }
      const types = [mix('users'), mix('orders')]
      const find = (Type) => new Type().find()
      expect(await inTurn(find, each([...types, ...types]))).toEqual(['users', 'orders', 'users', 'orders'])
      expect(context.cache.stats().hits).toBe(2)
    })
  })
}
