import { runInNewContext } from 'node:vm'
import { wrap } from '@wrap/core/wrappers'
import { memoize } from '@wrap/memo'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { collectWarnings, wrapError } from '../../core/test/support/warnings.js'

const warnings = collectWarnings()

function shareEntry(first, second, options) {
  const fn = memoize((...args) => ({}), options)
  return fn(...first) === fn(...second)
}

class Point {
  x = 1
}
class List extends Array {}
class NDArray {
  [Symbol.toStringTag] = 'NDArray';
  *[Symbol.iterator]() {}
}
const [symbolA, symbolB] = [Symbol('a'), Symbol('a')]
const identities = [
  new Point(),
  new Point(),
  new List(),
  new List(),
  () => 1,
  () => 1,
  symbolA,
  symbolB,
  Symbol.for('a'),
]

/** The documented rule, written the obvious way. */
function equal(a, b) {
  if (Object.is(a, b)) return true
  if (Object(a) !== a || Object(b) !== b || identities.includes(a) || identities.includes(b)) return false
  if (a.constructor !== b.constructor) return false
  if (a instanceof Date) return Object.is(+a, +b)
  if (Symbol.iterator in a) return sameList([...a], [...b], equal)
  const keys = Reflect.ownKeys(a)
  return (
    sameList(Object.keys(a), Object.keys(b), Object.is) &&
    keys.length === Reflect.ownKeys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && equal(a[key], b[key]))
  )
}
const sameList = (a, b, same) => a.length === b.length && a.every((item, index) => same(item, b[index]))

// Few values, chosen to look alike once written down, so that pairs are often equal or nearly so.
const atom = fc.constantFrom(
  ...[0, -0, 1, 11, 1n, Number.NaN, true, null, undefined],
  ...['', '1', '1,', '1n', '1"a', 'a', '{}', '1#', 'null', 'Array[]', '1,1,'],
  ...identities,
)
const few = { maxLength: 2 }
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: atom, weight: 4 },
    fc.array(tie('value'), few),
    fc.array(fc.tuple(fc.constantFrom('a', 'b', '1', symbolA, symbolB), tie('value')), few).map(Object.fromEntries),
    fc.array(fc.tuple(atom, tie('value')), few).map((entries) => new Map(entries)),
    fc.array(tie('value'), few).map((items) => new Set(items)),
    fc.constantFrom(0, 1, Number.NaN).map((time) => new Date(time)),
    fc
      .tuple(fc.constantFrom(Uint8Array, Float64Array, Buffer), fc.array(fc.constantFrom(0, -0, 1), few))
      .map(([type, items]) => type.from(items)),
  ),
}))

function copy(item) {
  if (Object(item) !== item || identities.includes(item)) return item
  if (item instanceof Date) return new Date(+item)
  if (item instanceof Map || item instanceof Set) return new item.constructor(copy([...item]))
  if (Symbol.iterator in item) return item.constructor.from([...item].map(copy))
  return Object.fromEntries(
    Reflect.ownKeys(item)
      .reverse()
      .map((key) => [key, copy(item[key])]),
  )
}

describe('two argument lists share an entry exactly when they are equal', () => {
  const lists = fc
    .array(fc.array(value, { maxLength: 3 }), { minLength: 20, maxLength: 40 })
    .map((some) => [...some, ...copy(some)])

  test.each([
    ['content', equal],
    ['identity', Object.is],
  ])('by %s', (compare, same) => {
    fc.assert(
      fc.property(lists, (calls) => {
        let current
        const firstCaller = memoize((...args) => current, { compare })
        for (const [index, args] of calls.entries()) {
          current = index
          expect(firstCaller(...args)).toBe(calls.findIndex((call) => sameList(call, args, same)))
        }
      }),
      { seed: 1, numRuns: 150 },
    )
    expect(warnings).toEqual([])
  })
})

test.each([
  [[1], ['1']],
  [[1], [1n]],
  [[0], [-0]],
  [
    [0, 0],
    [0, -0],
  ],
  [
    ['a_b', 'c'],
    ['a', 'b_c'],
  ],
  [[[1, 2]], [1, 2]],
  [[], [undefined]],
  [[{}], [{ a: undefined }]],
  [[new Set([1, 2])], [new Set([2, 1])]],
  [[Object.create({ a: 1 })], [Object.create({ a: 2 })]],
  [[/a/], [/b/]],
  [[/a/.exec('a')], [/a/.exec('xxa')]],
  [[new NDArray()], [new NDArray()]],
  [[new Proxy({ a: 1 }, {})], [new Proxy({ a: 1 }, {})]],
  [[new Map()], [wrap(new Map(), () => ({ get: () => 2 }))]],
])('%o and %o differ', (first, second) => {
  expect(shareEntry(first, second)).toBe(false)
})

test.each([
  ['URL', () => new URL('https://shop.example/a'), (url) => url.searchParams.set('page', '2')],
  ['URLSearchParams', () => new URLSearchParams('a=1'), (query) => query.append('a', '2')],
  ['Headers', () => new Headers({ accept: 'a' }), (headers) => headers.set('accept', 'b')],
  ['FormData', () => new FormData(), (form) => form.set('name', 'Ann')],
  ['ArrayBuffer', () => new ArrayBuffer(2), (buffer) => new Uint8Array(buffer).fill(1)],
  ['DataView', () => new DataView(new ArrayBuffer(2)), (view) => view.setInt8(1, 1)],
])('one %s is another key after a change, and an equal one is the same key', (_, make, change) => {
  let runs = 0
  const find = memoize((argument) => ++runs)
  const argument = make()
  const before = find(argument)
  change(argument)
  expect([before, find(argument), find(make()), find(argument), warnings]).toEqual([1, 2, 1, 2, []])
})

test.each([
  ['this', () => ({ list: [1] })],
  ['another', () => runInNewContext('({ list: [1] })')],
])('an argument from %s realm that changes after the call is a new key', (_, make) => {
  const total = memoize(({ list }) => list.length)
  const argument = make()
  expect(total(argument)).toBe(1)
  argument.list.push(2)
  expect([total(argument), total(make())]).toEqual([2, 1])
})

test('a proxy that changes after the call is a new key too', () => {
  const [read, reactive] = [memoize(({ a }) => a), new Proxy({ a: 1 }, {})]
  expect([read(reactive), read(Object.assign(reactive, { a: 2 }))]).toEqual([1, 2])
})

describe('awkward shapes', () => {
  const clique = (size, label) => {
    const nodes = Array.from({ length: size }, () => ({ label }))
    for (const node of nodes) node.friends = nodes.slice()
    return nodes[0]
  }
  const nested = (levels) => Array.from({ length: levels }).reduce((inner) => [inner], 1)

  test('cyclic arguments compare by content', () => {
    expect(shareEntry([clique(30, 'a')], [clique(30, 'a')])).toBe(true)
    expect(shareEntry([clique(30, 'a')], [clique(30, 'b')])).toBe(false)
    expect(shareEntry([clique(2, 'a')], [clique(3, 'a')])).toBe(false)
  })

  test('an object that appears twice equals two copies of it', () => {
    const shared = { a: 1 }
    expect(shareEntry([shared, shared], [{ a: 1 }, { a: 1 }])).toBe(true)
  })

  test('repeats within repeats do not explode', () => {
    const doubled = () => Array.from({ length: 100 }).reduce((inner) => [inner, inner], 1)
    expect(shareEntry([doubled()], [doubled()])).toBe(true)
  })

  test('200 levels are keyed, and deeper runs uncached with a warning', () => {
    expect(shareEntry([nested(200)], [nested(200)])).toBe(true)
    expect(shareEntry([nested(201)], [nested(201)])).toBe(false)
    expect(shareEntry([nested(100_000)], [nested(100_000)])).toBe(false)
    expect(warnings).toEqual(Array(2).fill(wrapError('TOO_DEEP', 'deeper than 200 levels. Key on a part of it.')))
  })
})
