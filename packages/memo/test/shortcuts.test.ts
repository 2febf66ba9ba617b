import { configureMemo, Memo, Memoize, memoOf } from '@wrap/memo'
import fc from 'fast-check'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { collectWarnings } from '../../core/test/support/warnings.js'

collectWarnings()
beforeEach(() => vi.useFakeTimers({ toFake: ['Date'] }))
afterEach(() => {
  vi.useRealTimers()
  configureMemo({ keySpecifier: undefined })
})

const throwing = {
  get id() {
    throw new Error('no id')
  },
}
const primitive = fc.oneof(
  { arbitrary: fc.nat(24), weight: 12 },
  fc.constantFrom(-0, -1, 1.5, 2 ** 32, '1', 1n, null, undefined, Number.NaN),
)
const value = fc.oneof(
  primitive,
  fc.record({ id: primitive }),
  fc.constantFrom(
    {},
    throwing,
    { id: {} },
    { id: 1, b: 2 },
    { b: 2, id: 1 },
    Object.assign(Object.create(null), { id: 1 }),
  ),
)
const args = fc.oneof(fc.tuple(value), fc.tuple(value, fc.nat(1)), fc.array(value, { maxLength: 5 }))
const step = fc.oneof(
  { arbitrary: fc.record({ call: args }), weight: 20 },
  fc.record({ forget: args }),
  fc.record({ wait: fc.nat(9) }),
)
const setup = fc.record({
  paths: fc.constantFrom(undefined, [], ['a'], ['b'], ['a.id'], ['a.id?'], ['a', 'b'], ['a.id', 'b']),
  options: fc.record({ ttl: fc.constantFrom(undefined, 30), maxSize: fc.constantFrom(undefined, 12) }),
})

function play({ paths, options }, steps) {
  let runs = 0
  const decorator = paths ? Memo(paths, options) : Memoize(options)
  class Subject {
    @decorator run(a, b = 1, ...rest) {
      return ++runs
    }
  }
  const subject = new Subject()
  const memo = memoOf(subject, 'run')
  // Twice, so that the second half has many hits.
  const results = [...steps, ...steps].map(({ call, forget, wait }) => {
    if (call) return subject.run(...call)
    return forget ? memo.has(...forget) && memo.forget(...forget) : vi.advanceTimersByTime(wait) && 'waited'
  })
  return [results, memo.stats()]
}

test('the quick ways to find a result agree with keying every call as text', () => {
  const property = fc.property(setup, fc.array(step, { minLength: 100, maxLength: 200 }), (chosen, steps) => {
    configureMemo({ keySpecifier: undefined })
    const quick = play(chosen, steps)
    // With a specifier, even one that never changes, no quick way applies.
    configureMemo({ keySpecifier: () => 'constant' })
    expect(quick).toEqual(play(chosen, steps))
  })
  fc.assert(property, { seed: 1, numRuns: 200 })
})
