import { inspect } from 'node:util'
import { combine, lazy, withAccessors } from '@wrap/core/wrappers'
import { expect, test, vi } from 'vitest'
import { Person, Product } from './support/product.js'
import { wrapError } from './support/warnings.js'

test('the first object that has a member answers for it', async () => {
  const both = combine([new Person(), new Product(), { toString: () => 'third' }])
  expect([both.getName(), both.cost(2), await both.fetchStock(), `${both}`]).toEqual(['Ann', 4, 5, 'third'])
  expect(both).toBeInstanceOf(Person)
  expect(both.setPrice(1)).toBe(both)
})

test('a provider is named by its class, or as itself', () => {
  const other = { getName: () => 'other' }
  const objects = [new Person(), new Product(), other]
  expect(withAccessors(combine(objects, { providers: { getName: Product } })).name).toBe('Tea')
  expect(combine(objects, { providers: { getName: other } }).getName()).toBe('other')
})

test('a write goes to the object that has the property, else to the first', () => {
  const objects = [{ a: 1 }, { a: 0, b: 2 }]
  const both = Object.assign(combine(objects), { b: 3, c: 4 })
  expect(objects).toEqual([
    { a: 1, c: 4 },
    { a: 0, b: 3 },
  ])
  expect(JSON.stringify(both)).toBe('{"a":1,"c":4,"b":3}')
  expect(inspect(both)).toBe('{ combined: [ { a: 1, c: 4 }, { a: 0, b: 3 } ] }')
})

test('a method that returns another of the objects returns just that', () => {
  const person = new Person()
  expect(combine([person, { getOwner: () => person }]).getOwner()).toBe(person)
})

test('a lazy object is built only for a member that no earlier one has', async () => {
  const build = vi.fn(() => new Product())
  const both = await combine([new Person(), lazy(Product, build)], { providers: { cost: Product } })
  expect([both.getName(), build.mock.calls.length, both.cost(1)]).toEqual(['Ann', 0, 2])
})

test('validate sees the objects once, and refuses them by false or by throwing', () => {
  const objects = [new Person(), new Product()]
  const validate = vi.fn()
  combine(objects, { validate }).getName()
  expect(validate.mock.calls).toEqual([[objects]])
  expect(() => combine(objects, { validate: () => false })).toThrow(wrapError('INVALID_COMBINATION', 'Person, Product'))
  expect(() => combine(objects, { validate: () => JSON.parse('') })).toThrow(SyntaxError)
})

test.each([
  [[new Person()], { providers: { getName: Product } }, 'UNKNOWN_PROVIDER', /getName.*Person.*Product/],
  [[new Person()], { providers: { cost: Person } }, 'UNKNOWN_MEMBER', 'Person has no member cost'],
  [[new Person()], { validate: () => Promise.reject(new Error('no')) }, 'INVALID_OPTION', 'must not be async'],
  [[new Person()], { provider: {} }, 'UNKNOWN_OPTION', 'provider'],
  [[], {}, 'INVALID_ARGUMENT', 'one or more objects'],
  [[{}, null], {}, 'INVALID_ARGUMENT', 'null'],
  [new Person(), {}, 'INVALID_ARGUMENT', 'a list'],
])('bad input %# is refused', (objects, options, code, message) => {
  expect(() => combine(objects, options)).toThrow(wrapError(code, message))
})
