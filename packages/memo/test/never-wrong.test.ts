import { CallBefore } from '@wrap/core'
import { configureMemo, Memo, Memoize, memoize, NoMemoize } from '@wrap/memo'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { collectWarnings, wrapError } from '../../core/test/support/warnings.js'

const warnings = collectWarnings()
afterEach(() => configureMemo({ keySpecifier: undefined }))

describe('a guard', () => {
  const check = vi.fn()
  const guard = CallBefore(() => check())
  const refusal = wrapError('GUARD_SKIPPED', /exposed: .*Put @CallBefore above/)
  const foreign = (method) =>
    function (...args) {
      return method.apply(this, args)
    }

  test('is refused beneath a decorator that memoizes, also a class’s', () => {
    for (const memo of [Memoize(), Memo()]) {
      expect(
        () =>
          class {
            @memo @guard exposed() {}
          },
      ).toThrow(refusal)
    }
    expect(() => {
      @Memoize()
      class Reports {
        @guard exposed() {}
      }
      return Reports
    }).toThrow(refusal)
  })

  test('that another library’s decorator hides is refused at the first call', () => {
    class Reports {
      @Memoize @foreign @guard exposed() {}
    }
    expect(() => new Reports().exposed()).toThrow(refusal)
  })

  test('runs on each call where the error’s advice has put it', () => {
    @Memoize()
    class Reports {
      @guard @Memoize own() {}
      @guard @NoMemoize never() {}
    }
    const reports = new Reports()
    for (const name of ['own', 'own', 'never', 'never']) reports[name]()
    expect(check).toHaveBeenCalledTimes(4)
  })
})

test('where keySpecifier gives undefined a call runs uncached, and null is shared', () => {
  let [user, runs] = [undefined, 0]
  configureMemo({ keySpecifier: () => user })
  class Pages {
    @Memo() home() {
      return ++runs
    }
  }
  const [pages, page] = [new Pages(), memoize(() => ++runs)]
  const twice = () => [pages.home(), pages.home(), page(), page()]
  expect(twice()).toEqual([1, 2, 3, 4])
  expect(warnings).toEqual(Array(2).fill(wrapError('UNKEYABLE_VALUE', /keySpecifier returned undefined.*Return null/)))
  user = null
  expect(twice()).toEqual([5, 5, 6, 6])
})

describe('a getter’s own setter ends its result', () => {
  class Price {
    #cents = 100
    reads = 0
    @Memo() get amount() {
      this.reads++
      return this.#cents / 100
    }
    set amount(amount) {
      if (amount !== this.amount) this.#cents = amount * 100
    }
    static #rate = 1
    @Memo() static get rate() {
      return Price.#rate
    }
    static set rate(rate) {
      Price.#rate = rate
    }
  }
  class Offer extends Price {}

  test.each([Price, Offer])('on an object of %o, and on no other', (Type) => {
    const [price, other] = [new Type(), new Type()]
    expect([price.amount, other.amount]).toEqual([1, 1])
    price.amount = 2
    expect([price.amount, other.amount, other.reads]).toEqual([2, 1, 1])
  })

  test('on a class', () => {
    expect(Price.rate).toBe(1)
    Price.rate = 2
    expect(Price.rate).toBe(2)
  })
})

test('what a method returns after an abort is neither shared nor kept', async () => {
  const owner = new AbortController()
  const find = memoize((id, signal) => Promise.resolve().then(() => (signal?.aborted ? 'a part' : 'all')), {
    key: (id) => id,
  })
  const calls = [find(1, owner.signal), find(1), find(2, owner.signal)]
  owner.abort()
  expect([await Promise.all(calls), await find(2)]).toEqual([['a part', 'all', 'a part'], 'all'])
})
