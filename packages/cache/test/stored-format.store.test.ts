import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { cached, createCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import Keyv from 'keyv'
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { collectWarnings, wrapError } from '../../core/test/support/warnings.js'
import { skipRedis, startRedis } from './support/servers.js'
import { cachedMethod, listMethod, putMethod } from './support/subject.js'

/**
 * What released versions wrote. A fixture is never changed or removed. A new kind of record adds a name here, and
 * `WRAP_WRITE_FIXTURE=<name>` writes its file. Formats 3 and 4 have the calls of format 2, from `createRedisCache`.
 */
const FORMATS = ['1', '2', '2-lists-and-versions', '1-extras-and-details', '3', ...(skipRedis ? [] : ['4'])]
const fileOf = (format) => new URL(`fixtures/format-${format}.json`, import.meta.url)

class User {
  name = 'Ann'
}
class Money {
  constructor(readonly cents) {}
}
const cyclic = { shared: [1] }
Object.assign(cyclic, { self: cyclic, again: cyclic.shared })

const ENTRIES = [
  [{ key: 'plain:{0}', ttl: '1h', tags: ['all', 'id-{0}'] }, [7], { id: 7, list: [null, true, 'a|b', ':c'] }],
  [{ key: 'endless' }, [], undefined],
  [{ key: '{0}:{1}:{2}', ttl: '1m', staleIfError: '1h' }, ['a:b', null, new Date(0)], 'typed placeholders'],
  [{ key: 'odd:{0}' }, ['%;--/*$\\../\n\ud800é'], 'escaped key'],
  [{ key: 'long:{0}' }, ['x'.repeat(300)], 'hashed key'],
  [{ key: (id) => `function:${id}`, scope: 'class' }, [1], 'function key'],
  [{ key: 'raw', serialize: false }, [], { as: ['it', 'is'] }],
  [{ key: 'own', tags: ['own'] }, [], 'provisional token'],
  [{ key: 'classes' }, [], [new User(), new Money(5)]],
  [{ key: 'cycle' }, [], cyclic],
  [
    { key: 'kinds' },
    [],
    [
      ...[
        undefined,
        Number.NaN,
        -0,
        Infinity,
        5n,
        new Date(1),
        /a/g,
        new URL('https://example.com/'),
        new Map([[1, new Set([2])]]),
      ],
      ...[
        Buffer.from('b'),
        new Int16Array([-2]),
        new ArrayBuffer(1),
        { '@': 1 },
        Object.create(null),
        Object.assign([1], { extra: 2 }),
      ],
    ],
  ],
]

/** As above, then the text of an inner key that the method reads, and an invalidation that must reach the entry. */
const WITH_DEPENDENCIES = [
  [{ key: 'cart:{0}', ttl: '1h', tags: ['z', 'a'] }, [7], { total: 5 }, 'price:1', ['invalidate', 'price:1']],
  [{ key: 'list', tags: ['row-{return[*].id}'] }, [], [{ id: 1 }, { id: 2n }], undefined, ['invalidateTag', 'row-2']],
  [{ key: 'raw cart', serialize: false }, [], { as: 'it\nis' }, 'price:2', ['invalidateTag', 'of price:2']],
  [{ key: 'odd names' }, [], 'a|b\n', '"|\n\ud800%', ['invalidate', '"|\n\ud800%']],
  [{ key: 'long names' }, [], undefined, 'x'.repeat(300), ['invalidate', 'x'.repeat(300)]],
]

/** A Keyv that starts with `records`, and adds to them what it is given. */
async function keyvOver(records) {
  const keyv = new Keyv()
  for (const [key, value] of Object.entries(records)) await keyv.set(key, value)
  const set = keyv.set.bind(keyv)
  keyv.set = (key, value, ttl) => Object.assign(records, { [key]: value }) && set(key, value, ttl)
  return keyv
}

/** Makes each call on a cache over `records`, whose methods give `resultOf(value)`. */
async function callAll(records, resultOf) {
  const keyv = await keyvOver(records)
  const classes = [
    User,
    { type: Money, name: 'money', encode: ({ cents }) => cents, decode: (cents) => new Money(cents) },
  ]
  const cache = createCache({ store: keyv, namespace: 'fix:ture', classes })
  const specified = createCache({ store: keyv, keySpecifier: () => ({ user: 'a|b' }) })
  const results = []
  for (const [options, args, value] of ENTRIES)
    results.push(await cachedMethod({ ...options, cache }, () => resultOf(value))(...args))
  results.push(await specified.remember('specified', () => resultOf('specifier')))
  return results
}

async function callAllWithDependencies(records, resultOf, isInvalidated, given) {
  const cache = given ?? createCache({ store: await keyvOver(records) })
  const inner = cachedMethod({ cache, key: '{0}', tags: ['of {0}'], ttl: '10s' })
  const results = []
  for (const [options, args, value, innerKey, [method, text]] of WITH_DEPENDENCIES) {
    if (isInvalidated) await cache[method](text)
    async function body() {
      if (innerKey) await inner(innerKey)
      return resultOf(value)
    }
    results.push(await cachedMethod({ ...options, cache }, body)(...args))
  }
  return results
}

async function callListsAndVersions(records, resultOf) {
  const cache = createCache({ store: await keyvOver(records), version: 'a,b' })
  const options = { cache, ttl: '1h', version: 2, tags: ['maker-{return.maker}'] }
  const inner = cachedMethod({ cache, key: 'inner' })
  const rows = listMethod({ ...options, absentTtl: '1h' }, () => resultOf([{ id: 1, maker: 7 }]))
  const nested = listMethod({ ...options, absentTtl: '1h' }, () => inner().then(() => resultOf([])))
  const get = cachedMethod({ ...options, key: 'row:{0}' }, () => 'missed')
  if (resultOf('writes') === 'writes') await putMethod({ ...options, key: 'row:{0}' }, () => ({ maker: 8 }))(4)
  return [await rows([1, 2]), await nested([3]), await get(4)]
}

/** The same by `createRedisCache`. Only the id of the namespace's token is kept, since the rest names the server. */
async function callAllOnRedis(records, resultOf, isInvalidated) {
  const redis = await startRedis()
  onTestFinished(() => redis.dispose())
  for (const [key, record] of Object.entries(records)) await redis.cli('SET', key, record)
  const cache = createRedisCache(redis.url, { timeout: '20s' })
  const results = await callAllWithDependencies(records, resultOf, isInvalidated, cache)
  await cache.close()
  const keys = (await redis.cli('KEYS', '*')).split('\n')
  for (const key of keys.filter((key) => /:(entry|token):(?!journal)/.test(key)))
    records[key] ??= (await redis.cli('GET', key)).slice(0, key.includes(':token:') ? 16 : undefined)
  return results
}

const WITH_TOTAL = Object.assign(new Map([[1, 2]]), { total: 9n })

async function callWithDetails(records, resultOf) {
  class Viewer {
    role = 'admin'
    toJSON() {
      return {}
    }
  }
  const cache = createCache({ store: await keyvOver(records) })
  const find = cachedMethod({ cache, key: 'find:{0}' }, () => resultOf('template'))
  const view = cached({ find: () => resultOf(WITH_TOTAL) }, { cache, namespace: 'api' })
  return [await find({ b: 'asc', a: -1 }), await view.find(new Viewer(), WITH_TOTAL)]
}

const CASES = {
  1: [callAll, [...ENTRIES.map(([, , value]) => value), 'specifier']],
  2: [callAllWithDependencies, WITH_DEPENDENCIES.map(([, , value]) => value)],
  3: [callAllWithDependencies, WITH_DEPENDENCIES.map(([, , value]) => value)],
  4: [callAllOnRedis, WITH_DEPENDENCIES.map(([, , value]) => value)],
  '2-lists-and-versions': [callListsAndVersions, [[{ id: 1, maker: 7 }], [], { maker: 8 }]],
  '1-extras-and-details': [callWithDetails, ['template', WITH_TOTAL]],
}
const recordsOf = (format) => JSON.parse(readFileSync(fileOf(format), 'utf8'))

beforeEach(() => vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(2026, 11, 20) }))
afterEach(() => vi.useRealTimers())

test.each(FORMATS)('every record of format %s is a hit, with its whole value', async (format) => {
  const [call, values] = CASES[format]
  if (process.env.WRAP_WRITE_FIXTURE === format && !existsSync(fileOf(format))) {
    const records = {}
    await call(records, (value) => value)
    writeFileSync(fileOf(format), `${JSON.stringify(records, null, 2)}\n`)
  }
  expect(await call(recordsOf(format), () => 'missed')).toStrictEqual(values)
})

test('a record whose key did not say whose it was is no hit', async () => {
  const cache = createCache({ store: await keyvOver(recordsOf(1)), namespace: 'fix:ture' })
  const view = cached({ find: () => 'missed' }, { cache, namespace: 'api' })
  expect(await view.find({ b: 1, a: [2n] }), 'the order of properties').toBe('missed')
  expect(await cachedMethod({ cache, key: (id) => `function:${id}` }, () => 'missed')(1), 'the class').toBe('missed')
})

test.each(FORMATS.filter((format) => format >= 2))(
  'every record of format %s dies with its dependency',
  async (format) => {
    expect(await CASES[format][0](recordsOf(format), () => [], true)).toEqual(WITH_DEPENDENCIES.map(() => []))
  },
)

test.each([
  ['has no dependencies', /{.*}\n/, '{}\n'],
  ['has lost their line', /{.*}\n/, ''],
  ['has them in a list', /{.*}\n/, '[]\n'],
  ['is cut short within them', /}\n.*/, ''],
  ['has a token id that is no text', /":"\w{16}"/, '":null'],
  ['calls itself format 3', /^2/, '3'],
])('a record of format 2 that %s is a miss', async (_, sound, corrupt) => {
  const records = recordsOf(2)
  const key = Object.keys(records).find((key) => key.includes(':entry:cart:7'))
  records[key] = records[key].replace(sound, corrupt)
  const [, [, ...others]] = CASES[2]
  expect(await callAllWithDependencies(records, () => 'missed')).toEqual(['missed', ...others])
})

describe('a record whose value is corrupt is a miss, with a warning', () => {
  const warnings = collectWarnings()

  test.each([
    ...[99, -1, 0, 0.5, null, 'Unknown', 'class Unlisted', 'Date', 'class money'].map((mark) => ({ '@': mark })),
    ...['Date', 'Number', 'Set', 'Map', 'Object', 'Array', 'RegExp', 'class User', 'Extended'].map((mark) => ({
      '@': mark,
      v: 'abc',
    })),
    ...['BigInt', 'Buffer', 'ArrayBuffer', 'Date'].map((mark) => ({ '@': mark, v: 5 })),
    { '@': 'Map', v: [[1]] },
    { '@': 'class money', v: { '@': 0 } },
  ])('%j', async (tree) => {
    const records = recordsOf(1)
    const key = Object.keys(records).find((key) => key.includes(':entry:classes'))
    records[key] = records[key].replace(/\[.*/, JSON.stringify(tree))
    expect((await callAll(records, () => 'missed')).filter((result) => result === 'missed')).toHaveLength(1)
    expect(warnings).toEqual([wrapError('UNREADABLE_ENTRY', 'counted as a miss')])
  })
})
