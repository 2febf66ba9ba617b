import { inspect } from 'node:util'
import { observe } from '@wrap/core/observers'
import { ghost, lazy, withAccessors, wrap } from '@wrap/core/wrappers'
import { expect, test, vi } from 'vitest'
import { Person, Product } from './support/product.js'
import { wrapError } from './support/warnings.js'

test('the object is built once, at its first use', async () => {
  const build = vi.fn(() => new Product())
  const product = lazy(Product, build)
  expect(build).not.toHaveBeenCalled()
  expect([product.cost(2), await product.fetchStock()]).toEqual([4, 5])
  expect(build).toHaveBeenCalledOnce()
})

test('instanceof, await, logging and further wrappers do not build it', async () => {
  const build = vi.fn(() => new Product())
  const checked = wrap(lazy(Product, build), () => ({}), { expect: Product })
  const product = await observe(withAccessors(ghost(checked, [{ members: ['cost'], load() {} }])))
  expect([product instanceof Product, 'cost' in checked]).toEqual([true, true])
  expect(inspect(product)).toBe('[Product: not built yet]')
  expect(build).not.toHaveBeenCalled()
  expect(product.name).toBe('Tea')
})

test('questions about its fields build it', () => {
  expect(JSON.stringify(lazy(Person, () => new Person()))).toBe('{"age":30}')
  expect('age' in lazy(Person, () => new Person())).toBe(true)
})

test('it may turn out to be of a subclass', () => {
  class Gift extends Product {}
  const product = lazy(Product, () => new Gift())
  expect(product.constructor).toBe(Gift)
  expect(product).toBeInstanceOf(Gift)
})

test('a failed build is tried again', () => {
  const build = vi.fn(() => new Product()).mockImplementationOnce(() => JSON.parse(''))
  const product = lazy(Product, build)
  expect(() => product.cost(1)).toThrow(SyntaxError)
  expect(product.cost(1)).toBe(2)
})

test('use while it is being built is an error', () => {
  const product = lazy(Product, () => product.setPrice(1))
  expect(() => product.cost(1)).toThrow(wrapError('FACTORY_CYCLE', 'lazy(Product)'))
})

test.each([
  [() => lazy(Product, () => new Person()).cost, 'WRONG_CLASS', /of Product.*Person/],
  [() => lazy(Product, () => {}).cost, 'WRONG_CLASS', 'Received undefined'],
  [() => lazy(Product, () => Promise.reject(new Error('no'))).cost, 'WRONG_CLASS', 'use ghost'],
  [() => lazy(() => new Product()), 'INVALID_ARGUMENT', 'pass a class'],
  [() => lazy(Product), 'INVALID_ARGUMENT', 'pass a function'],
])('bad input %# is refused', (attempt, code, message) => {
  expect(attempt).toThrow(wrapError(code, message))
})
