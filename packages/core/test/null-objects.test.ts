import { inspect } from 'node:util'
import { CallBefore } from '@wrap/core'
import { nullObject, withAccessors } from '@wrap/core/wrappers'
import { expect, test, vi } from 'vitest'
import { Product } from './support/product.js'
import { wrapError } from './support/warnings.js'

test('methods return what they are given, else the default, else undefined', () => {
  const nothing = nullObject(Product, { default: null, returns: { getName: '', getPrice: 0 } })
  const { getName, cost } = nothing
  expect([getName(), nothing.getPrice(), cost(1), withAccessors(nothing).price]).toEqual(['', 0, null, 0])
  expect(nullObject(Product).cost(1)).toBeUndefined()
  expect([cost === nothing.cost, cost.name, cost.length]).toEqual([true, 'cost', 1])
})

test('an async method returns a promise', async () => {
  await expect(nullObject(Product, { default: null }).fetchStock()).resolves.toBeNull()
  await expect(nullObject(Product, { returns: { fetchStock: 0 } }).fetchStock()).resolves.toBe(0)
})

test('a function runs in a method’s place, so that it can chain', () => {
  const nothing = nullObject(Product, {
    returns: {
      cost: (count) => -count,
      setPrice() {
        return this
      },
    },
  })
  const { setPrice } = nothing
  expect(setPrice(1).cost(2)).toBe(-2)
})

test('no code of the class runs: inherited, decorated, accessor or symbol', async () => {
  const ran = vi.fn()
  const RUN = Symbol('run')
  class Special extends Product {
    #size = ran()
    get size() {
      return this.#size
    }
    set size(size) {
      this.#size = size
    }
    @CallBefore(ran) async [RUN]() {}
  }
  const nothing = Object.freeze(nullObject(Special, { default: 0, returns: { size: 1 } }))
  nothing.size = 5
  expect([nothing.size, nothing.getName()]).toEqual([1, 0])
  await expect(nothing[RUN]()).resolves.toBe(0)
  expect(ran).not.toHaveBeenCalled()
})

test('it answers only for members that its class has', () => {
  const nothing = nullObject(Product, { default: null })
  expect(nothing).toBeInstanceOf(Product)
  expect([nothing.nope, 'nope' in nothing, 'then' in nothing, 'cost' in nothing]).toEqual([
    undefined,
    false,
    false,
    true,
  ])
})

test('it is no promise, even if its class is', async () => {
  for (const nothing of [nullObject(Product), nullObject(Promise)]) {
    expect((await Promise.all([nothing]))[0] === nothing).toBe(true)
  }
})

test.each([Product, Date, Map, URL])('it prints and serializes as an empty %o', (type) => {
  const nothing = nullObject(type, { default: null })
  expect([JSON.stringify(nothing), { ...nothing }]).toEqual(['{}', {}])
  expect(inspect(nothing)).toBe(`[${type.name}: null object]`)
  expect(`${nothing}`).toMatch(/^\[object \w+]$/)
})

test('iterators and generators are empty', async () => {
  class Feed {
    *items() {
      yield 1
    }
    async *pages() {
      yield 1
    }
  }
  const map = nullObject(Map, { returns: { size: 0 } })
  expect([map.size, map.get('a'), [...map], [...nullObject(Feed).items()]]).toEqual([0, undefined, [], []])
  await expect(nullObject(Feed).pages().next()).resolves.toEqual({ done: true })
})

test.each([
  [Product, { returns: { getNmae: '' } }, 'UNKNOWN_MEMBER', /Product.*getNmae/],
  [Product, { defaults: null }, 'UNKNOWN_OPTION', 'defaults'],
  [new Product(), {}, 'INVALID_ARGUMENT', 'pass a class'],
])('bad input %# is refused', (type, options, code, message) => {
  expect(() => nullObject(type, options)).toThrow(wrapError(code, message))
})
