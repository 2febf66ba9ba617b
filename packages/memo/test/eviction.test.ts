import { runInScope } from '@wrap/core'
import { configureMemo, Memo, Memoize, memoOf } from '@wrap/memo'
import fc from 'fast-check'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { runScript } from '../../core/test/support/run-script.js'

beforeEach(() => vi.useFakeTimers({ toFake: ['Date'] }))
afterEach(() => {
  vi.useRealTimers()
  configureMemo({ defaultTtl: undefined, keySpecifier: undefined })
})

class Thing {}
const CALLS = [
  [1, 'a'],
  [1, 'b'],
  [2, 'a'],
  ['1', 'a'],
  [0, 0],
  [-0, 0],
  [{ a: 1 }, 1],
  [new Thing(), 1],
  [undefined, null],
]
const call = fc.nat(CALLS.length - 1)
const steps = fc.array(
  fc.oneof(
    { arbitrary: fc.record({ call }), weight: 8 },
    { arbitrary: fc.record({ wait: fc.nat(12) }), weight: 3 },
    fc.record({ forget: call }),
    fc.record({ has: call }),
    fc.record({ stats: fc.constant(true) }),
    fc.record({ flush: fc.constant(true) }),
  ),
  { minLength: 10, maxLength: 80 },
)
const setups = fc.record({
  ttl: fc.constantFrom(undefined, 0, 10, 25, Infinity),
  maxSize: fc.constantFrom(undefined, 0, 1, 3),
  scope: fc.constantFrom('object', 'class', 'request'),
  compare: fc.constantFrom('content', 'identity'),
  defaultTtl: fc.constantFrom(undefined, 15),
  keySpecifier: fc.constantFrom(undefined, () => 'user'),
  keyedOn: fc.constantFrom('arguments', 'one path', 'two paths'),
  returns: fc.constantFrom('number', 'promise', 'undefined'),
})

async function compareWithModel({ defaultTtl, keySpecifier, keyedOn, returns, ...options }, history) {
  configureMemo({ defaultTtl, keySpecifier })
  let runs = 0
  const decorator =
    keyedOn === 'arguments' ? Memoize(options) : Memo(keyedOn === 'one path' ? ['a'] : ['a', 'b'], options)
  const object = new (class {
    @decorator run(a, b) {
      runs++
      return { number: runs, promise: Promise.resolve(runs) }[returns]
    }
  })()
  const memo = memoOf(object, 'run')

  // The model: a list in order of use.
  const ttl = options.ttl ?? defaultTtl ?? Infinity
  const keyOf = (index) => (keyedOn === 'one path' && index === 1 ? 0 : index)
  const counts = { hits: 0, misses: 0, evictions: 0 }
  let entries = []

  for (const step of history) {
    vi.advanceTimersByTime(step.wait ?? 0)
    entries = entries.filter(({ until }) => until > Date.now())
    const index = step.call ?? step.forget ?? step.has
    const found = entries.find(({ key }) => key === keyOf(index))
    const others = entries.filter((entry) => entry !== found)

    if ('call' in step) {
      counts[found ? 'hits' : 'misses']++
      const entry = found ?? { key: keyOf(index), value: counts.misses, until: Date.now() + ttl }
      if (ttl || returns === 'promise') entries = [...others, entry]
      if (entries.length > options.maxSize) counts.evictions += entries.splice(0, 1).length
      expect(await object.run(...CALLS[index])).toBe(returns === 'undefined' ? undefined : entry.value)
      expect(runs).toBe(counts.misses)
    }
    if ('has' in step) expect(memo.has(...CALLS[index])).toBe(!!found)
    if ('forget' in step) {
      expect(memo.forget(...CALLS[index])).toBe(!!found)
      entries = others
    }
    if (step.stats) expect(memo.stats()).toEqual({ size: entries.length, ...counts })
    if (step.flush) {
      memo.flush()
      entries = []
    }
  }
}

test('eviction and expiry match a simple model, under any mix of options', async () => {
  const property = fc.asyncProperty(setups, steps, (setup, history) =>
    runInScope(() => compareWithModel(setup, history)),
  )
  await fc.assert(property, { seed: 1, numRuns: 1000 })
})

test('nothing outlives its use, and nothing keeps the process alive', async () => {
  const { heapGrowth, ...rest } = await runScript(new URL('scripts/memory.ts', import.meta.url))
  expect(rest).toEqual({
    collected: { object: true, argument: true, nestedArgument: true, requestResult: true, expiredResult: true },
    entriesOfCollectedArguments: 0,
    keptWhileArgumentLives: true,
  })
  // Kept, the 300,000 results would take over 50 MB.
  expect(heapGrowth).toBeLessThan(2e6)
})

test('a promise that is kept does not keep the request that made it', async () => {
  const outcomes = await runScript(new URL('scripts/request-contexts.ts', import.meta.url))
  const right = { isFreed: true, isSamePromise: true, laterContext: 'later' }
  expect(outcomes).toEqual({ method: right, chained: right, function: right, memoizer: right, once: right })
})
