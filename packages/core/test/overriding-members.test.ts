import { wrap } from '@wrap/core/wrappers'
import { expect, test } from 'vitest'
import { Person, Product } from './support/product.js'
import { wrapError } from './support/warnings.js'

test('overrides come first, the rest is forwarded, and the object is untouched', async () => {
  const product = new Product()
  const wrapper = wrap(
    product,
    (inner) => ({
      cost: (count) => `The cost is ${inner.cost(count)}`,
      fetchStock: async () => (await inner.fetchStock()) + 1,
      shout: () => inner.getName().toUpperCase(),
    }),
    { expect: Product },
  )
  expect([wrapper.cost(3), await wrapper.fetchStock(), wrapper.shout()]).toEqual(['The cost is 6', 6, 'TEA'])
  expect([wrapper.getName(), 'shout' in wrapper]).toEqual(['Tea', true])
  expect([product.cost(3), 'shout' in product]).toEqual([6, false])
})

test('overrides members of a frozen object and of a Map', () => {
  const frozen = wrap(Object.freeze({ size: 1, read: () => 1 }), () => ({ size: 2, read: () => 2 }))
  expect([frozen.read(), JSON.stringify(frozen)]).toEqual([2, '{"size":2}'])
  const map = wrap(new Map(), (inner) => ({ get: (key) => inner.get(key) ?? 0 }))
  expect(map.set('a', 1).get('b')).toBe(0)
})

test('an override that returns the object, or this, keeps the chain in the wrapper', () => {
  const wrapper = wrap(new Product(), (inner) => ({
    setPrice: (price) => inner.setPrice(price * 2),
    touch() {
      return this
    },
  }))
  expect(wrapper.setPrice(1).touch().setPrice(4).getPrice()).toBe(8)
  expect(wrapper.touch()).toBe(wrapper)
})

test('a replaced member is listed as the original was, and a new one as it is written', () => {
  const wrapper = wrap(new Person(), (inner) => ({
    getName: () => 'Bo',
    get age() {
      return inner.age + 1
    },
    set age(age) {
      inner.age = age
    },
    city: 'Oslo',
  }))
  wrapper.age = 40
  expect({ ...wrapper }).toEqual({ age: 41, city: 'Oslo' })
})

test('overrides may be an instance with private state', () => {
  class Counter {
    #calls = 0
    cost() {
      return ++this.#calls
    }
  }
  const wrapper = wrap(new Product(), () => new Counter())
  expect([wrapper.cost(), wrapper.cost(), wrapper.constructor]).toEqual([1, 2, Product])
})

test('a wrong class is named beside the expected one', () => {
  expect(() => wrap(new Person(), () => ({}), { expect: Product })).toThrow(wrapError('WRONG_CLASS', /Product.*Person/))
})

test.each([
  [() => wrap(null, () => ({})), 'INVALID_ARGUMENT', 'Received null'],
  [() => wrap({}, { cost() {} }), 'INVALID_ARGUMENT', 'pass a function'],
  [() => wrap({}, () => {}), 'INVALID_ARGUMENT', 'parentheses'],
  [() => wrap({}, async () => ({})), 'INVALID_ARGUMENT', 'Promise'],
  [() => wrap({}, () => ({}), { expect: 'Product' }), 'INVALID_OPTION', 'must be a class'],
  [() => wrap({}, () => ({}), { expects: Product }), 'UNKNOWN_OPTION', 'expects'],
])('bad input %# is refused', (attempt, code, message) => {
  expect(attempt).toThrow(wrapError(code, message))
})
