import { setImmediate } from 'node:timers/promises'
import { Decorator, defineDecorator } from '@wrap/core'
import { configureMemo, createMemoizer, Memo, Memoize, memoize, memoOf } from '@wrap/memo'
import fc from 'fast-check'
import { afterEach, beforeEach, describe, expect, test } from 'vitest'
import { gate } from '../../core/test/support/gate.js'
import { ORDERS } from '../../core/test/support/orders.js'
import { collectWarnings, wrapError } from '../../core/test/support/warnings.js'

const warnings = collectWarnings()
let runs
beforeEach(() => {
  runs = 0
})
afterEach(() => configureMemo({ keySpecifier: undefined }))

describe('arguments', () => {
  test.each(ORDERS)('%j and %j differ, and forgetting one forgets both', (sort, reversed) => {
    for (const wrap of [(order) => order, (order) => ({ order })]) {
      runs = 0
      const find = memoize((query) => ++runs)
      const both = () => [find(wrap(sort)), find(wrap(reversed))]
      expect([...both(), ...both(), memoOf(find).forget(wrap(sort)), ...both()]).toEqual([1, 2, 1, 2, true, 3, 4])
    }
  })

  test.each([
    () => new Map(),
    () => new Set(),
    () => new Date(0),
    () => new Uint8Array(2),
    () => Buffer.alloc(500),
    () => [1],
    () => Array(1),
  ])('the properties of %s count', (make) => {
    const find = memoize((query) => ++runs)
    const calls = [{}, { total: 1 }, { total: 2 }, { [Symbol.for('total')]: 1 }, { total: 1 }]
    expect(calls.map((extras) => find(Object.assign(make(), extras)))).toEqual([1, 2, 3, 4, 2])
  })

  test('what map and forEach add is left out', () => {
    const double = memoize((n) => ++runs && n * 2)
    expect([[1, 2, 1].map(double), [...Uint8Array.of(2, 1).map(double)], double(1)]).toEqual([[2, 4, 2], [4, 2], 2])
    for (const collection of [new Set([1, 2]), new Map([['a', 1]])]) collection.forEach(double)
    expect([runs, memoOf(double).forget(1), [2, 1].map(double), runs]).toEqual([2, true, [4, 2], 3])
  })

  test('unless the function can read it, and other surplus arguments count', () => {
    const readers = [
      (_, index) => index,
      (_, index, list) => list.length + index,
      (...args) => args[1],
      function () {
        // biome-ignore lint/complexity/noArguments: it is what is tested
        return arguments[1]
      },
    ]
    for (const read of readers) {
      const memoized = memoize(read)
      for (const list of [
        ['a', 'a'],
        ['a', 'a', 'a'],
      ])
        expect(list.map(memoized)).toEqual(list.map(read))
    }
    const one = memoize((id) => ++runs)
    expect([one(1), one(1, 0), one(1, 0, [2]), one(1, 1, [1]), one(1, 0, [1])]).toEqual([1, 2, 3, 4, 1])
  })

  test('a decorator beneath can read them too', () => {
    class Numbering extends Decorator {
      wrap(method) {
        return (item, index) => `${method(item)}${index}`
      }
    }
    class Labels {
      @Memoize @defineDecorator(Numbering) of(item) {
        return item
      }
    }
    const labels = new Labels()
    expect(['x', 'x'].map(labels.of, labels)).toEqual(['x0', 'x1'])
  })

  test('long texts are found, listed and forgotten like any other', () => {
    const text = fc
      .array(fc.nat(2), { maxLength: 3 })
      .map((parts) => parts.join('x'.repeat(50)).padStart(16_400 + ((parts[0] ?? 0) % 2), 'x'))
    const property = fc.property(fc.array(fc.tuple(fc.boolean(), text), { minLength: 40, maxLength: 60 }), (steps) => {
      const [memoizer, model] = [createMemoizer(), new Map()]
      for (const [step, [isForgetting, key]] of steps.entries()) {
        if (isForgetting) expect(memoizer.forget(key)).toBe(model.delete(key))
        else expect(memoizer.memo(key, () => step)).toBe(model.set(key, model.get(key) ?? step).get(key))
      }
      expect(memoizer.keys()).toEqual([...model.keys()])
      memoizer.flush()
      expect(memoizer.getStats().size).toBe(0)
    })
    fc.assert(property, { seed: 1, numRuns: 30 })
  })
})

describe('a key function', () => {
  test.each([
    (user, page) => {
      user.id
    },
    (user) => user.idd,
    () => undefined,
  ])('that returns nothing, as %s does, warns and shares no result', (key) => {
    const nameOf = memoize((user) => user.name, { key })
    expect([nameOf({ name: 'Ann' }), nameOf({ name: 'Bob' })]).toEqual(['Ann', 'Bob'])
    expect(warnings).toEqual([wrapError('UNKEYABLE_VALUE', 'the key function returned nothing. Return what')])
  })

  test.each([
    [(lang) => lang, undefined],
    [(options) => options.locale?.lang, {}],
    [() => null, 1],
  ])('%s may give no value for %o', (key, argument) => {
    const find = memoize((given) => ++runs, { key })
    expect([find(argument), find(argument), warnings]).toEqual([1, 1, []])
  })
})

test('has finds a function’s result under any this, for the current keySpecifier value alone', () => {
  const api = { fn: memoize((id) => ++runs) }
  api.fn(1)
  expect([memoOf(api.fn).has(1), memoOf(api, 'fn').has(1), memoOf(api.fn).has(2)]).toEqual([true, true, false])
  configureMemo({ keySpecifier: () => 'ann' })
  api.fn(2)
  expect([memoOf(api.fn).has(1), memoOf(api.fn).has(2)]).toEqual([false, true])
})

test('head and tail do not tell namespaces apart', () => {
  const memoizer = createMemoizer()
  for (const namespace of ['users', 'orders']) memoizer.for(namespace).memo(7, () => namespace)
  const { head, tail } = memoizer.for('users').getStats()
  expect([head, tail]).toEqual(Array(2).fill({ key: '7', hits: 0 }))
})

test('scope: class keeps apart classes whose constructor a mixin has replaced', () => {
  class Finder {
    @Memoize({ scope: 'class' }) find() {
      return ++runs
    }
  }
  const types = [class Users {}, class Orders {}]
  for (const { prototype } of types)
    Object.defineProperties(prototype, Object.getOwnPropertyDescriptors(Finder.prototype))
  expect([...types, ...types].map((Type) => new Type().find())).toEqual([1, 2, 1, 2])
})

describe('a promise', () => {
  class Api {
    loads = []
    @Memo(['id']) get(id, options) {
      const load = gate()
      this.loads.push(load)
      if (options?.signal.aborted) load.fail('aborted')
      options?.signal.addEventListener('abort', () => load.fail('aborted'))
      return load.promise
    }
  }

  test('that its own caller aborts is loaded once more for the others', async () => {
    const [api, { signal }, owner] = [new Api(), new AbortController(), new AbortController()]
    const calls = [api.get(1, owner), api.get(1, owner), api.get(1), api.get(1, { signal })]
    const settled = Promise.allSettled(calls)
    owner.abort()
    await setImmediate()
    api.loads[1].open('row')
    const outcomes = (await settled).map(({ value, reason }) => value ?? reason)
    expect([outcomes, api.loads.length, await api.get(1)]).toEqual([['aborted', 'aborted', 'row', 'row'], 2, 'row'])
  })

  test('is left by a waiter that aborts, which runs the method by itself', async () => {
    const [api, waiter] = [new Api(), new AbortController()]
    const [first, second] = [api.get(1), api.get(1, waiter)]
    waiter.abort()
    await expect(second).rejects.toBe('aborted')
    api.loads[0].open('row')
    expect([await first, api.get(1, waiter) === first]).toEqual(['row', true])
  })

  test('that fails by itself fails all, and one that has fulfilled is served as it is', async () => {
    const [api, owner] = [new Api(), new AbortController()]
    const calls = [api.get(1, owner), api.get(1)]
    api.loads[0].fail('down')
    expect((await Promise.allSettled(calls)).map(({ reason }) => reason)).toEqual(['down', 'down'])
    const promise = api.get(1, owner)
    api.loads[1].open('row')
    await promise
    expect(api.get(1)).toBe(promise)
  })

  test('that rejects counts as handled, or this run would fail', async () => {
    const fail = memoize(() => Promise.reject(new Error('unheard')))
    fail()
    await setImmediate()
    expect(memoOf(fail).has()).toBe(false)
  })

  test('that never settles stays past its ttl, until it is forgotten', () => {
    const stuck = memoize(() => new Promise(() => {}), { ttl: 0 })
    const promise = stuck()
    expect([stuck() === promise, memoOf(stuck).forget(), stuck() === promise]).toEqual([true, true, false])
  })
})

test('an async method may call itself to any depth', async () => {
  class Chain {
    @Memoize async all(left) {
      return left && (await this.all(left - 1)) + 1
    }
    @Memo(['left']) async byPath(left) {
      return left && (await this.byPath(left - 1)) + 1
    }
  }
  const chain = new Chain()
  expect([await chain.all(20_000), await chain.byPath(20_000), memoOf(chain).stats().size]).toEqual([
    20_000, 20_000, 40_002,
  ])
})
