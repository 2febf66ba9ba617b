import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { cached, createCache } from '@wrap/cache'
import Keyv from 'keyv'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { cachedMethod } from './support/subject.js'

/**
 * What released versions wrote. A fixture is never changed or removed. A new format adds its number here, and
 * `WRAP_WRITE_FIXTURE=<number>` writes its file.
 */
const FORMATS = [1]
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
  [{ key: (id) => `function:${id}` }, [1], 'function key'],
  [{ key: 'raw', serialize: false }, [], { as: ['it', 'is'] }],
  [{ key: 'own', tags: ['own'], invalidatesTags: ['own'] }, [], 'provisional token'],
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

/** Makes each call on a cache over `records`, whose methods give `resultOf(value)`. */
async function callAll(records, resultOf) {
  const keyv = new Keyv()
  for (const [key, value] of Object.entries(records)) await keyv.set(key, value)
  const set = keyv.set.bind(keyv)
  keyv.set = (key, value, ttl) => Object.assign(records, { [key]: value }) && set(key, value, ttl)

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
  results.push(await cached({ find: () => resultOf('view') }, { cache, namespace: 'api' }).find({ b: 1, a: [2n] }))
  return results
}

beforeEach(() => vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(2026, 11, 20) }))
afterEach(() => vi.useRealTimers())

test.each(FORMATS)('every record of format %d is a hit, with its whole value', async (format) => {
  if (process.env.WRAP_WRITE_FIXTURE === `${format}` && !existsSync(fileOf(format))) {
    const records = {}
    await callAll(records, (value) => value)
    writeFileSync(fileOf(format), `${JSON.stringify(records, null, 2)}\n`)
  }
  const results = await callAll(JSON.parse(readFileSync(fileOf(format), 'utf8')), () => 'missed')
  expect(results).toStrictEqual([...ENTRIES.map(([, , value]) => value), 'specifier', 'view'])
})
