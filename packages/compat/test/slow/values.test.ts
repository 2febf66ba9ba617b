import { inspect } from 'node:util'
import { createCache } from '@wrap/cache'
import { memoize } from '@wrap/memo'
import fc from 'fast-check'
import Keyv from 'keyv'
import { describe, expect, test } from 'vitest'
import { cachedMethod } from '../../../cache/test/support/subject.js'
import { collectWarnings } from '../../../core/test/support/warnings.js'

const warnings = collectWarnings()

class Listed {}
class Unlisted {}
class Summary {
  toJSON() {
    return { a: this.a }
  }
}
const secrets = new WeakMap()
class Secretive {
  get secret() {
    return secrets.get(this)
  }
}
const classes = [Listed, Summary, Secretive]
const SYMBOL = Symbol.for('s')

// A value is generated as a recipe, so that it can be built twice. There are few atoms, so that many values are nearly equal.
const atom = fc.constantFrom(0, -0, 1, -1, '1', 1n, 'asc', '', Number.NaN, true, null, undefined)
const few = { maxLength: 2 }
const rarely = (arbitrary) => ({ arbitrary, weight: 1 })
const often = (arbitrary) => ({ arbitrary, weight: 8 })
const { recipe } = fc.letrec((tie) => {
  const name = fc.oneof(often(fc.constantFrom('a', 'b')), rarely(fc.constantFrom('@', '__proto__', SYMBOL)))
  const properties = fc.array(fc.tuple(name, tie('recipe')), few)
  const items = fc.array(tie('recipe'), few)
  const kind = fc.oneof(
    often(fc.constantFrom('object', 'object', 'object', 'array', 'map', 'set', 'listed', 'summary')),
    {
      arbitrary: fc.constantFrom('bare', 'holey', 'date', 'bytes', 'buffer', 'regexp', 'url', 'unlisted', 'secretive'),
      weight: 3,
    },
  )
  const object = fc.record({ kind, items, properties, isBare: fc.boolean() })
  return {
    recipe: fc.oneof(
      { maxDepth: 2 },
      atom.map((value) => ({ value })),
      object,
      object,
    ),
  }
})

function build({ kind, items, properties, isBare, value }) {
  if (!kind) return value
  const parts = items.map(build)
  const makers = {
    object: () => ({}),
    bare: () => Object.create(null),
    array: () => parts,
    holey: () => Object.assign(Array(2), parts.slice(1)),
    map: () => new Map(parts.map((part, index) => [index, part])),
    set: () => new Set(parts),
    date: () => new Date(parts.length),
    bytes: () => new Uint8Array(parts.length),
    buffer: () => Buffer.alloc(parts.length),
    regexp: () => new RegExp('a'.repeat(parts.length)),
    url: () => new URL(`https://example.com/${parts.length}`),
    listed: () => new Listed(),
    unlisted: () => new Unlisted(),
    summary: () => new Summary(),
    secretive: () => new Secretive(),
  }
  const object = makers[kind]()
  if (kind === 'secretive') secrets.set(object, parts.length)
  for (const [name, part] of isBare && kind !== 'object' ? [] : properties)
    Object.defineProperty(object, name, { value: build(part), enumerable: true, writable: true, configurable: true })
  return object
}

/** Recipes that differ from one in a single detail. */
function neighboursOf(original) {
  if (!original.kind) return [0, 1, 'asc'].map((value) => ({ value }))
  const { items, properties } = original
  return [
    { ...original, properties: properties.toReversed() },
    { ...original, properties: properties.slice(1) },
    { ...original, items: items.toReversed() },
    { ...original, items: items.slice(1) },
    ...items.flatMap((item, place) =>
      neighboursOf(item).map((other) => ({ ...original, items: items.with(place, other) })),
    ),
    ...properties.flatMap(([name, part], place) =>
      neighboursOf(part).map((other) => ({ ...original, properties: properties.with(place, [name, other]) })),
    ),
  ]
}

const isRecord = (value) => Object(value) === value && Object.prototype.toString.call(value) === '[object Object]'
const givenIn = (object) => Object.values(object).filter((value) => value !== undefined && value !== null)
const isDirection = (value) =>
  [1, -1, '1', 'asc'].includes(value) ||
  (isRecord(value) && givenIn(value).length > 0 && givenIn(value).every(isDirection))

/**
 * All that a method could find out of a value. For an argument, less what docs/caching.md says does not count: the order of
 * properties that are no sort, and whether a plain object has a prototype.
 */
function portrait(value, isArgument) {
  if (Object(value) !== value) return value
  const isSort = isRecord(value) && givenIn(value).length > 1 && isDirection(value)
  const keys = Reflect.ownKeys(value).filter((key) => Object.prototype.propertyIsEnumerable.call(value, key))
  if (isArgument && !isSort) keys.sort((first, second) => String(first).localeCompare(String(second)))
  const prototype = Object.getPrototypeOf(value)
  return {
    type: prototype ? prototype.constructor.name : isArgument ? 'Object' : 'none',
    content:
      value instanceof Map || value instanceof Set
        ? portrait([...value], isArgument)
        : (value.length ?? value.href ?? value.source ?? value.getTime?.() ?? value.secret),
    properties: keys.map((key) => [key, portrait(value[key], isArgument)]),
  }
}

describe.each([
  ['in process', () => createCache({ classes })],
  ['on a Keyv', () => createCache({ classes, store: new Keyv(), timeout: '1m' })],
])('%s', (_, create) => {
  test('a hit equals its miss, or the result is refused with a warning', async () => {
    const [cache, counts] = [create(), { hits: 0, refusals: 0 }]
    const property = fc.asyncProperty(recipe, async (given) => {
      warnings.length = 0
      const get = cachedMethod({ cache }, () => build(given))
      const [miss, second] = [await get(), await get()]
      expect(portrait(second)).toStrictEqual(portrait(miss))
      expect(warnings.map(({ code }) => code)).toEqual(get.runs === 1 ? [] : ['UNSTORABLE_VALUE'])
      counts[get.runs === 1 ? 'hits' : 'refusals']++
    })
    await fc.assert(property, { seed: 1, numRuns: 1000 })
    expect([counts.hits > 600, counts.refusals > 50]).toEqual([true, true])
  })
})

test.each([
  ['@Cache, with an automatic key', (body) => cachedMethod({ cache: createCache({ classes }) }, body)],
  [
    '@Cache, with a template',
    (body) => {
      const get = cachedMethod({ cache: createCache({ classes }), key: '{0}' }, ([value]) => body(value))
      return (value) => get([value])
    },
  ],
  ['memoize', (body) => memoize(body)],
])('for %s, arguments that a method could tell apart do not share an entry', async (_, create) => {
  let [runs, calls] = [0, 0]
  const property = fc.asyncProperty(recipe, async (given) => {
    const seen = []
    const get = create((value) => ++runs && seen.push(portrait(value, true)))
    for (const each of [given, given, ...neighboursOf(given)]) {
      const value = build(each)
      const run = await get(value)
      expect(seen[run - 1]).toStrictEqual(portrait(value, true))
      calls++
    }
  })
  await fc.assert(property, { seed: 1, numRuns: 600 })
  // A cache that shared nothing would pass too.
  expect(runs).toBeLessThan(calls * 0.8)
})

/** Every list of values that has so many parts in all. Each is a function that builds it. */
function listsOf(size) {
  if (!size) return [() => []]
  return Array.from({ length: size }, (_, rest) =>
    valuesOf(size - rest).flatMap((first) => listsOf(rest).map((others) => () => [first(), ...others()])),
  ).flat()
}

function valuesOf(size) {
  const containers = [
    (parts) => parts,
    (parts) => new Set(parts),
    (parts) => Object.fromEntries(parts.map((part, place) => ['abcd'[place], part])),
    (parts) => Object.assign(new Set(parts.slice(1)), { a: parts[0] }),
    (parts) => Object.assign(parts.slice(1), { a: parts[0] }),
  ]
  const filled = listsOf(size - 1).flatMap((parts) => containers.map((contain) => () => contain(parts())))
  return size === 1 ? [() => 2, ...filled] : filled
}

test.each([
  ['@Cache', (body) => cachedMethod({ cache: createCache({ maxSize: 100_000 }) }, body)],
  ['memoize', (body) => memoize(body)],
])('for %s, no two ways to nest four parts run together', async (_, create) => {
  const describeAll = (...args) => inspect(args, { depth: null })
  const [get, lists] = [create(describeAll), [0, 1, 2, 3, 4].flatMap(listsOf)]
  for (const list of lists)
    if ((await get(...list())) !== describeAll(...list())) expect.unreachable(describeAll(...list()))
  expect([lists.length > 10_000, warnings]).toEqual([true, []])
})
