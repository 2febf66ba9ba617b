import { inspect, isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { wrapError } from '../../../core/test/support/warnings.js'
import { cachedMethod } from '../support/subject.js'

class User {
  constructor(name) {
    this.name = name
  }
  greet() {
    return `Hi ${this.name}`
  }
}
class Money {
  #cents
  constructor(cents) {
    this.#cents = cents
  }
  get cents() {
    return this.#cents
  }
}

export function describeValues(context) {
  /** What a hit gives for a method that returned `value`. */
  async function roundTrip(value, options) {
    const get = cachedMethod(options, () => value)
    await get()
    const hit = await get()
    expect(get.runs).toBe(1)
    return hit
  }

  describe('a result with a property that is not enumerable', () => {
    const hiding = (object, name, value) => Object.defineProperty(object, name, { value })

    test.each([
      ['toJSON', () => hiding({ name: 'Ann', secret: 's' }, 'toJSON', () => ({ name: 'Ann' }))],
      ['total', () => hiding([1, 2], 'total', 40)],
      ['total', () => ({ page: [hiding(new Map(), 'total', 40)] })],
    ])('such as %s is not stored', async (name, make) => {
      const get = cachedMethod({}, make)
      expect([JSON.stringify(await get()), JSON.stringify(await get()), get.runs]).toEqual([
        ...Array(2).fill(JSON.stringify(make())),
        2,
      ])
      expect(context.warnings.splice(0)).toEqual([wrapError('UNSTORABLE_VALUE', `${name}, which is not enumerable`)])
    })
  })

  describe('values', () => {
    test('a hit deep-equals the miss', async () => {
      const values = [
        ...[
          undefined,
          null,
          Number.NaN,
          -0,
          -Infinity,
          10n ** 30n,
          '',
          ':colon',
          ':base64:AA==',
          '\ud800\0"\\|',
          false,
        ],
        ...[
          new Date(5),
          new Date(Number.NaN),
          /a\/b/giu,
          new URL('https://example.com/a?b#c'),
          new Set([1, [undefined]]),
        ],
        ...[
          new Map([[{ a: 1 }, new Map([[1n, undefined]])]]),
          Buffer.from('pooled'),
          new Float64Array([1.5, -0]).subarray(1),
        ],
        ...[
          new BigInt64Array([-1n]),
          new Uint8Array([1]).buffer,
          new DataView(new ArrayBuffer(2)),
          { a: undefined },
          { '@': 'Date', v: 1 },
        ],
        ...[
          JSON.parse('{"__proto__":{"a":1}}'),
          Object.assign(Object.create(null), { a: 1 }),
          Array(2),
          'ab'.match(/(?<x>b)/),
        ],
      ]
      for (const value of [...values, values]) expect(await roundTrip(value)).toStrictEqual(value)
    })

    test('so does any mix of them', async () => {
      const anything = fc.anything({
        withBigInt: true,
        withDate: true,
        withMap: true,
        withSet: true,
        withTypedArray: true,
        withSparseArray: true,
        withNullPrototype: true,
      })
      const values = fc.sample(anything, { seed: 1, numRuns: 300 })
      expect(await roundTrip(values)).toStrictEqual(values)
    })

    test('cycles and shared parts keep their shape', async () => {
      context.open({ classes: [User] })
      const user = Object.assign(new User('Ann'), { since: new Date(0), nothing: undefined })
      user.team = { members: new Set([user]), byName: new Map([['Ann', user]]), since: user.since }
      const hit = await roundTrip(user)
      expect([...hit.team.members, hit.team.byName.get('Ann')].map((member) => member === hit)).toEqual([true, true])
      expect(hit.team.since).toBe(hit.since)
    })

    test('so do the properties that a built-in carries', async () => {
      const kinds = [new Map([[1, 2]]), new Set([1]), new Date(5), /a/g, new URL('https://example.com/'), [1]]
      const binary = [new Uint8Array(2), Buffer.alloc(500), new ArrayBuffer(1), new DataView(new ArrayBuffer(1))]
      for (const value of [...kinds, ...binary]) {
        const shared = { n: 9n }
        const [hit, after] = await roundTrip([Object.assign(value, { total: shared, self: value }), shared])
        expect([isDeepStrictEqual(hit, value), hit.self === hit, hit.total === after]).toEqual([true, true, true])
      }
      expect((await roundTrip(Object.assign(/a/g, { lastIndex: 3 }))).lastIndex).toBe(3)
    })

    test('a row with getters and an inspect symbol is cached as its data', async () => {
      const row = {
        first: 'Ann',
        get greeting() {
          return `Hi ${this.first}`
        },
        [inspect.custom]: () => 'a row',
      }
      const expected = { first: 'Ann', greeting: 'Hi Ann' }
      expect(await roundTrip([row, new Proxy({ ...row }, {})])).toStrictEqual([expected, expected])
    })

    test('each caller has its own copy', async () => {
      const get = cachedMethod({}, () => ({ list: [{ n: 1 }] }))
      for (const _ of ['shared load', 'shared read', 'once more']) {
        for (const result of await Promise.all([get(), get(), get()])) expect(result.list[0].n++).toBe(1)
      }
      expect(get.runs).toBe(1)
    })

    test('listed classes come back as instances', async () => {
      context.open({
        classes: [
          User,
          { type: Money, name: 'money', encode: ({ cents }) => cents, decode: (cents) => new Money(cents) },
        ],
      })
      const [user, money] = await roundTrip([new User('Ann'), new Money(5n)])
      expect([user.greet(), money.cents]).toEqual(['Hi Ann', 5n])
    })

    test('any other instance is returned but not stored, nor shared', async () => {
      const get = cachedMethod({}, () => ({ user: new User('Ann') }))
      const results = [...(await Promise.all([get(), get()])), await get()]
      expect(results.map(({ user }) => user.greet())).toEqual(Array(3).fill('Hi Ann'))
      expect(get.runs).toBe(3)
      expect(context.warnings.splice(0)).toEqual([
        wrapError(
          'UNSTORABLE_VALUE',
          "Subject.run: the result holds an instance of User. List its class in the cache's classes. The result was not stored.",
        ),
      ])
    })

    test('serialize: false hands the value to the store as it is', async () => {
      for (const value of [{ a: [1, ':text', Buffer.from('b')] }, ':text', null, undefined]) {
        expect(await roundTrip(value, { serialize: false })).toEqual(value)
      }
    })
  })
}
