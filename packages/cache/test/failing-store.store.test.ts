import { aroundTransaction, createCache, currentLoad } from '@wrap/cache'
import Keyv from 'keyv'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { collectWarnings, wrapError } from '../../core/test/support/warnings.js'
import { cachedMethod, listMethod, putMethod, range } from './support/subject.js'

const warnings = collectWarnings()
/** Runs before each call to the store, which waits for it, and does nothing if it gives 'ignore'. */
let interfere
let records
let store
let cache

beforeEach(() => {
  vi.useFakeTimers()
  interfere = () => {}
  records = new Map()
  const method = (name) => async (key, value) => {
    if ((await interfere(name, key)) === 'ignore') return name === 'set' ? true : name === 'delete' ? false : undefined
    return name === 'set' ? !!records.set(key, value) : records[name](key)
  }
  const getMany = async (keys) =>
    (await interfere('get')) === 'ignore' ? keys.map(() => undefined) : keys.map((key) => records.get(key))
  store = new Keyv({
    get: method('get'),
    set: method('set'),
    delete: method('delete'),
    clear: method('clear'),
    getMany,
  })
  cache = createCache({ store })
})
afterEach(() => vi.useRealTimers())

const hang = () => new Promise(() => {})

/** How long a call takes, on the fake clock. */
async function timeOf(call) {
  const start = Date.now()
  let end
  call().finally(() => {
    end = Date.now()
  })
  await vi.advanceTimersByTimeAsync(0)
  while (end === undefined) await vi.advanceTimersByTimeAsync(1)
  return end - start
}

test.each([
  ['every call hangs', hang],
  ['writes hang', (name) => name === 'set' && hang()],
  ['every call is slow', () => new Promise((resolve) => setTimeout(resolve, 400))],
])('when %s, a call costs at most the timeout, and after three nothing', async (_, fault) => {
  interfere = fault
  const get = cachedMethod({ cache })
  const times = []
  for (let call = 0; call < 4; call++) times.push(await timeOf(() => get(call)))
  expect(Math.max(...times)).toBeLessThanOrEqual(1001)
  expect(times[3]).toBeLessThanOrEqual(_ === 'every call is slow' ? 400 : 0)
  expect(warnings).toEqual([wrapError('STORE_TIMEOUT', 'cache: the store did not answer within 1000 ms')])
})

test('a write that stores its result also costs one timeout, and a write then nothing', async () => {
  interfere = hang
  const rebuild = cachedMethod({ cache, key: 'index', invalidatesTags: ['t'] })
  for (let call = 0; call < 4; call++) expect(await timeOf(rebuild)).toBeLessThanOrEqual(1001)
  expect(await timeOf(cachedMethod({ cache, invalidates: ['k'] }))).toBe(0)
  expect(warnings).toContainEqual(wrapError('INVALIDATION_FAILED', 'Subject.run: an invalidation failed'))
})

test('so does one whose store hangs only once the method has run', async () => {
  const rebuild = cachedMethod({ cache, key: 'index', tags: ['own'], invalidatesTags: ['own', 'other'] }, () => {
    interfere = hang
  })
  expect(await timeOf(rebuild)).toBeLessThanOrEqual(1001)
  expect(warnings).toContainEqual(wrapError('INVALIDATION_FAILED', 'Subject.run'))
})

test('a value that the store cannot serialize does not count against the store', async () => {
  const cyclic = {}
  cyclic.self = cyclic
  const [raw, plain] = [cachedMethod({ cache, serialize: false }, () => cyclic), cachedMethod({ cache })]
  await Promise.all([1, 2, 3, 4].map((id) => raw(id)))
  expect([await plain(), await plain(), warnings]).toEqual([
    1,
    1,
    [wrapError('UNSTORABLE_VALUE', 'Leave serialize on')],
  ])
})

test('waits that overlap count once against a call’s timeout', async () => {
  interfere = () => new Promise((resolve) => setTimeout(resolve, 20))
  const dependOnAll = () => Promise.all(range(100).map((id) => currentLoad().dependOn(`row-${id}`)))
  const get = cachedMethod({ cache }, dependOnAll)
  await timeOf(get)
  await timeOf(get)
  expect(get.runs).toBe(1)
})

test('a store that pretends to succeed does not get an invalidation confirmed', async () => {
  const get = cachedMethod({ cache, key: 'k' })
  await get()
  for (const ignored of [
    ['set', 'delete'],
    ['set', 'delete', 'get'],
  ]) {
    interfere = (name) => ignored.includes(name) && 'ignore'
    await expect(cache.invalidate('k')).rejects.toThrow(wrapError('INVALIDATION_FAILED', 'did not confirm'))
  }
  interfere = () => {}
  expect(await get()).toBe(2)
})

test.each([
  ['reads', (name) => name === 'get' && Promise.reject(new Error('down'))],
  ['writes', (name) => name === 'set' && Promise.reject(new Error('down'))],
])('an entry is not stored when the store failed the %s of an inner call', async (_, fault) => {
  cache.on('error', () => {})
  const price = cachedMethod({ cache, key: 'price' })
  const cart = cachedMethod({ cache, key: 'cart' }, async () => {
    if (cart.runs === 1) interfere = fault
    return price().finally(() => {
      interfere = () => {}
    })
  })
  expect([await cart(), await cart(), await cart(), cart.runs]).toEqual([1, 2, 2, 2])
})

test('an entry is not served while the invalidation of one of its dependencies is owed', async () => {
  const carts = [cache, createCache({ store })].map((cache) => {
    const price = cachedMethod({ cache, key: 'price' }, () => 'old')
    return cachedMethod({ cache, key: 'cart' }, () => (cache.stats().errors ? 'new' : price()))
  })
  await carts[1]()
  interfere = (name) => name !== 'get' && Promise.reject(new Error('down'))
  cache.on('error', () => {})
  await cachedMethod({ cache, invalidates: ['price'] })()
  // The first call finds the dependency in the record, and the second expects it.
  expect([await carts[0](), await carts[0](), await carts[1]()]).toEqual(['new', 'new', 'old'])
})

test('an invalidation of a tag is not confirmed while the journal may have survived it', async () => {
  await cachedMethod({ cache, tags: ['row-{return}'] })()
  interfere = (name, key) => name !== 'get' && key.endsWith('journal') && 'ignore'
  await expect(cache.invalidateTag('row-1')).rejects.toThrow(wrapError('INVALIDATION_FAILED', 'did not confirm'))
})

test.each([
  [1, 'confirmed'],
  [Infinity, 'INVALIDATION_FAILED'],
])('a full store with no journal, and %d errors of other calls while it is read: %s', async (errors, outcome) => {
  await cachedMethod({ cache, tags: ['rows'] })()
  let left = errors
  interfere = (name, key) => {
    if (name === 'get' && !key && left-- > 0) store.emit('error', new Error('a probe was refused'))
    return name === 'set' && 'ignore'
  }
  const failure = await cache.invalidateTag('rows').catch(({ code }) => code)
  expect(failure ?? 'confirmed').toBe(outcome)
})

test('a store that hangs once a method with late tags has run costs one timeout', async () => {
  const get = cachedMethod({ cache, tags: ['row-{return[*]}'] }, () => {
    interfere = hang
    return Array.from({ length: 1000 }, (_, id) => id)
  })
  expect(await timeOf(get)).toBeLessThanOrEqual(1001)
})

test('remember keeps the tags that it was called with', async () => {
  const options = { tags: ['a'] }
  const call = cache.remember('k', () => 1, options)
  options.tags = ['b']
  expect([await call, await cache.remember('k', () => 2, { tags: ['a'] }), warnings]).toEqual([1, 1, []])
})

test('past 10,000 failed invalidations, one clear takes their place', async () => {
  const elsewhere = cachedMethod({ cache: createCache({ store }), key: 'unrelated' })
  await elsewhere()
  interfere = () => Promise.reject(new Error('down'))
  for (const start of [0, 6000]) {
    await expect(cache.invalidate(Array.from({ length: 6000 }, (_, key) => start + key))).rejects.toThrow(
      'did not confirm',
    )
  }
  const written = []
  interfere = (name, key) => name === 'set' && !key.includes('probe') && written.push(key)
  await vi.advanceTimersByTimeAsync(2000)
  expect(written).toEqual([expect.stringMatching(/token:all$/)])
  expect(await elsewhere()).toBe(2)
})

test('background work does not pile up behind a store that hangs for an hour', async () => {
  let calls = 0
  interfere = () => ++calls && hang()
  for (let call = 0; call < 3; call++) await timeOf(() => cache.remember('k', () => 1))
  await vi.advanceTimersByTimeAsync(3_600_000)
  expect(calls).toBeLessThan(200)
  interfere = () => {}
  await vi.advanceTimersByTimeAsync(35_000)
  expect([await cache.remember('k', () => 1), await cache.remember('k', () => 2)]).toEqual([1, 1])
})

test.each([
  ['not JSON', () => '{"value":'],
  ['of another shape', () => '{"value":{"a":1}}'],
  ['null', () => 'null'],
  ['of an unknown version', (text) => text.replace('"1|', '"2|')],
  ['cut short', (text) => text.replace('[1]', '[1')],
  ['of an unknown kind of value', (text) => text.replace('|json||[1]', '|marked||{\\"@\\":\\"Function\\",\\"v\\":1}')],
])('a record that is %s is a miss, and is replaced', async (_, corrupt) => {
  const [get, other] = [cachedMethod({ cache, key: 'k' }, () => [get.runs]), cachedMethod({ cache, key: 'other' })]
  await Promise.all([get(), other()])
  const key = [...records.keys()].find((key) => key.includes('entry:k|'))
  const stored = records.get(key)
  // Over a store without expiry, Keyv 6 may wrap the text in an envelope of its own.
  records.set(key, typeof stored === 'string' ? corrupt(stored) : { ...stored, value: corrupt(stored.value) })
  expect([...(await Promise.all([get(), other()])), await get()]).toEqual([[2], 1, [2]])
})

test('losing any one record costs a miss, and never undoes an invalidation', async () => {
  const get = cachedMethod({ cache, key: 'k', tags: ['t'] })
  await get()
  await cache.invalidateTag('t')
  const snapshot = new Map(records)
  for (const lost of snapshot.keys()) {
    records = new Map([...snapshot].filter(([key]) => key !== lost))
    expect(await get()).toBe(get.runs)
  }
  // The first run, then one each for the entry, its three tokens, their marks and the journal.
  expect(get.runs).toBe(9)
})

test('a store that ignores case does not mix up entries', async () => {
  const folded = new Map()
  const fold = (name) => (key, value) => folded[name](key.toLowerCase(), value)
  const insensitive = new Keyv({
    get: fold('get'),
    set: fold('set'),
    has: fold('has'),
    delete: fold('delete'),
    clear() {},
  })
  const echo = cachedMethod({ cache: createCache({ store: insensitive }), key: '{0}' }, (text) => text)
  expect([await echo('Ann'), await echo('Ann'), await echo('ann'), echo.runs]).toEqual(['Ann', 'Ann', 'ann', 2])
})

const refuseWrites = (name) => name !== 'get' && Promise.reject(new Error('down'))

test.each([
  ['every call hangs', hang],
  ['writes hang', (name) => name === 'set' && hang()],
])('when %s, a put, or a list of 1,000 ids, costs one timeout', async (_, fault) => {
  const ids = Array.from({ length: 1000 }, (_, id) => id + 1)
  for (const [method, argument] of [
    [putMethod({ key: 'row:{0}', cache: createCache({ store }) }), 1],
    [listMethod({ cache: createCache({ store }) }), ids],
  ]) {
    interfere = fault
    expect([(await timeOf(() => method(argument))) <= 1001, method.runs]).toEqual([true, 1])
  }
})

test('a store that takes one write a millisecond stores all of a long list, and serves hits meanwhile', async () => {
  const [get, rows] = [cachedMethod({ cache }), listMethod({ cache })]
  await get()
  let queue = Promise.resolve()
  interfere = (name) => {
    if (name === 'set') queue = queue.then(() => new Promise((resolve) => setTimeout(resolve, 1)))
    return name === 'set' && queue
  }
  const ids = Array.from({ length: 1500 }, (_, id) => id + 1)
  const loading = rows(ids)
  await vi.advanceTimersByTimeAsync(100)
  expect(await timeOf(get)).toBe(0)
  expect(await timeOf(() => loading)).toBeGreaterThan(2000)
  await rows(ids)
  expect([rows.runs, warnings]).toEqual([2, []])
})

test('an invalidated load that ends while a newer one is being stored does not overwrite that', async () => {
  const get = cachedMethod({ cache, key: 'k' })
  const hold = get.hold()
  const old = get()
  await hold.reached
  await cache.invalidate('k')
  interfere = (name, key) =>
    name === 'set' && key.includes(':entry:') && new Promise((resolve) => setTimeout(resolve, 10))
  const newer = get()
  await vi.advanceTimersByTimeAsync(5)
  hold.release()
  await vi.advanceTimersByTimeAsync(20)
  expect([await old, await newer, await get()]).toEqual([1, 2, 2])
})

test('calls on a distant store do not wait for each other', async () => {
  interfere = () => new Promise((resolve) => setTimeout(resolve, 100))
  const get = cachedMethod({ cache, key: '{0}' })
  const alone = await timeOf(() => get('alone'))
  expect(await timeOf(() => Promise.all(Array.from({ length: 300 }, (_, id) => get(id))))).toBe(alone)
})

test('when the store fails, set rejects, a put reports it, and this cache serves the old result no more', async () => {
  const [get, save] = [cachedMethod({ cache, key: '{0}' }), putMethod({ cache, key: '{0}' }, () => 'saved')]
  await Promise.all([get('a'), get('b')])
  const errors = []
  cache.on('error', ({ code, message }) => code === 'INVALIDATION_FAILED' && errors.push(message))
  interfere = refuseWrites
  await expect(cache.set('a', 'set')).rejects.toThrow(wrapError('INVALIDATION_FAILED', 'did not confirm'))
  expect([await save('b'), errors]).toEqual(['saved', [expect.stringMatching(/^Subject.run: an invalidation failed/)]])
  expect([await get('a'), await get('b')]).toEqual([3, 4])
})

test.each(['commits', 'fails'])(
  'an invalidation that fails after a transaction that %s is an error event',
  async (end) => {
    const [get, errors] = [cachedMethod({ cache, key: 'k' }), []]
    await get()
    cache.on('error', (error) => errors.push(error))
    interfere = refuseWrites
    const transaction = aroundTransaction(async () => {
      await cache.invalidate('k')
      return end === 'commits' ? end : Promise.reject(end)
    })
    expect(await transaction.catch((error) => error)).toBe(end)
    expect([errors, await get()]).toEqual([
      [wrapError('INVALIDATION_FAILED', /^aroundTransaction: an invalidation failed/)],
      2,
    ])
  },
)

test('idle gives a failed invalidation one more try, and ends whether or not that lands', async () => {
  const elsewhere = cachedMethod({ cache: createCache({ store }), key: 'k' })
  await elsewhere()
  interfere = refuseWrites
  await expect(cache.invalidate('k')).rejects.toThrow()
  await cache.idle()
  expect(await elsewhere()).toBe(1)
  interfere = () => {}
  await cache.idle()
  expect(await elsewhere()).toBe(2)

  interfere = refuseWrites
  await expect(cache.invalidate('k')).rejects.toThrow()
  interfere = hang
  expect(await timeOf(() => cache.idle())).toBeLessThanOrEqual(1001)
})

test.each([
  ['hangs', hang],
  ['fails', () => Promise.reject(new Error('down'))],
])('dependOn resolves within the timeout when the store %s, and the result is not stored', async (_, fail) => {
  cache.on('error', () => {})
  const get = cachedMethod({ cache, key: 'k' }, async () => {
    if (get.runs === 1) interfere = fail
    await currentLoad().dependOn('a')
    interfere = () => {}
  })
  expect(await timeOf(get)).toBeLessThan(1100)
  await timeOf(get)
  expect(get.runs).toBe(2)
})
