import { withAccessors } from '@wrap/core/wrappers'
import { expect, test } from 'vitest'
import { Product } from './support/product.js'
import { wrapError } from './support/warnings.js'

test('getPrice and setPrice act as a property, and stay methods too', () => {
  const product = new Product()
  const wrapper = withAccessors(product)
  wrapper.price = 5.6
  expect([wrapper.price, wrapper.getPrice(), product.getPrice()]).toEqual([5.6, 5.6, 5.6])
  expect(['price' in wrapper, 'Price' in wrapper, 'price' in product]).toEqual([true, false, false])
})

test('with no setter the property is read-only', () => {
  expect(() => {
    withAccessors(new Product()).name = 'Coffee'
  }).toThrow(wrapError('READ_ONLY', 'Product has no setName'))
})

test('an accessor hides the field it guards, and adds no keys', () => {
  class User {
    name = 'ann'
    getName() {
      return this.name.toUpperCase()
    }
    setName(name) {
      this.name = name.trim()
    }
    getAge() {
      return 3
    }
  }
  const user = withAccessors(new User())
  user.name = ' bo '
  expect(JSON.stringify(user)).toBe('{"name":"BO"}')
})

test('a method, or a field whose getter takes arguments, is not hidden', () => {
  const wrapper = withAccessors({ size: () => 1, getSize: () => 2, item: 'field', getItem: (id) => id })
  expect([wrapper.size(), wrapper.item]).toEqual([1, 'field'])
})

test('names follow the getter’s case, and `then` is never one', async () => {
  const wrapper = withAccessors({ getURL: () => 'u', getUserId: async () => 7, settle() {}, getThen: () => () => {} })
  expect([wrapper.URL, await wrapper.userId, 'tle' in wrapper, 'uRL' in wrapper]).toEqual(['u', 7, false, false])
  expect(await wrapper).toBe(wrapper)
})

test('a setter alone makes a property that can be written', () => {
  const written = []
  const wrapper = withAccessors({ setLevel: (level) => written.push(level) })
  wrapper.level = 3
  expect([written, wrapper.level]).toEqual([[3], undefined])
})
