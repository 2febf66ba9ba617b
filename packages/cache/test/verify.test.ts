import { aroundTransaction, Cache, cached, cacheObserver, configureCache, createCache } from '@wrap/cache'
import { createContainer, findContainer, runInScope, token } from '@wrap/core'
import { observe } from '@wrap/core/observers'
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { gate } from '../../core/test/support/gate.js'
import { collectWarnings, wrapError } from '../../core/test/support/warnings.js'
import { cachedMethod, collectEvents, inTurn, listMethod } from './support/subject.js'

const warnings = collectWarnings()
let cache
let mismatches
function open(options) {
  cache = configureCache({ verify: 1, ...options })
  mismatches = collectEvents(cache, 'mismatch')
}
beforeEach(() => {
  vi.useFakeTimers()
  open()
})
afterEach(() => {
  vi.useRealTimers()
  expect(warnings).toEqual([])
})

const pass = (milliseconds = 1000) => vi.advanceTimersByTimeAsync(milliseconds)
const paths = () => mismatches.map(({ path }) => path)

async function hit(get, ...args) {
  await get(...args)
  return get(...args)
}

describe('finds', () => {
  test('a request-scoped service whose key has no user, by checking in the scope of the hit', async () => {
    const USER = token('user')
    class Orders {
      @Cache({ key: 'orders' }) async list() {
        await null
        return [{ owner: findContainer(this).get(USER) }]
      }
    }
    const as = (user) => runInScope({ container: createContainer().value(USER, user) }, () => new Orders().list())
    await inTurn(as, [['Ann'], ['Ann']])
    await pass()
    expect(mismatches).toEqual([])
    await as('Bob')
    await pass()
    expect(mismatches).toStrictEqual([{ key: 'orders', source: 'Orders.list', path: 'result[0].owner' }])
  })

  test('an id of a list that has appeared, and one that has gone', async () => {
    let present = 1
    const get = listMethod({ absentTtl: '1h' }, () => [{ id: present }])
    await get([1, 2])
    present = 2
    await get([1, 2])
    await pass()
    expect(mismatches.map(({ key, path }) => [key, path])).toEqual([
      ['row:1', 'result'],
      ['row:2', 'result'],
    ])
  })

  test('differences behind remember, a view and an observer', async () => {
    let runs = 0
    const client = { get: async () => ++runs }
    await hit(() => cache.remember('k', client.get))
    await hit(cached(client).get)
    await hit(observe(client, [cacheObserver({ get: { key: 'observed' } })]).get)
    await pass()
    expect(mismatches.map(({ source }) => source)).toEqual(['remember', 'Object.get', 'get'])
  })
})

describe('the path', () => {
  class Money {
    #cents
    constructor(cents) {
      this.#cents = cents
    }
    static recipe = { type: Money, encode: (money) => money.#cents, decode: (cents) => new Money(cents) }
  }
  class User {
    constructor(name) {
      this.name = name
    }
  }
  const shared = { a: 1 }
  const circle = (name) => {
    const node = { name }
    return Object.assign(node, { children: [{ parent: node }] })
  }

  test.each([
    ['a', 'b', 'result'],
    [null, undefined, 'result'],
    [[1, 2], [1, 2, 3], 'result[2]'],
    [{ a: undefined }, {}, 'result.a'],
    [{ 'full name': 'Ann' }, { 'full name': 'Bob' }, 'result["full name"]'],
    [{ at: new Date(1) }, { at: new Date(2) }, 'result.at'],
    [{ at: [] }, { at: {} }, 'result.at'],
    [new Map([['secret', { n: 1 }]]), new Map([['secret', { n: 2 }]]), 'result[0][1].n'],
    [new Set(['secret']), new Set(['other']), 'result[0]'],
    [Buffer.from('a'), Buffer.from('b'), 'result'],
    [[new Money(1)], [new Money(2)], 'result[0]'],
    [new User('Ann'), new User('Bob'), 'result.name'],
    [circle('a'), circle('b'), 'result.name'],
    [circle('a'), circle('a'), undefined],
    [{ a: 1, b: Number.NaN }, { b: Number.NaN, a: 1 }, undefined],
    [[shared, shared], [{ a: 1 }, { a: 1 }], undefined],
    [[new Money(1), new Date(1), 1n], [new Money(1), new Date(1), 1n], undefined],
  ])('from %o to %o is %s', async (first, second, path) => {
    open({ classes: [Money.recipe, User] })
    const results = [first, second]
    const get = cachedMethod({}, () => results.shift())
    await hit(get)
    await pass()
    expect([get.runs, paths()]).toEqual([2, path ? [path] : []])
  })

  test('is in a warning if nobody listens, which quotes no value', async () => {
    configureCache({ verify: 1 })
    const results = ['first secret', 'second secret']
    await hit(cachedMethod({ key: 'k' }, () => ({ password: results.shift() })))
    await pass()
    expect(warnings).toEqual([wrapError('MISMATCH', /^Subject.run: .*differ at result\.password/)])
    expect(JSON.stringify([warnings[0].message, warnings.splice(0)])).not.toContain('secret')
  })
})

describe('reports nothing', () => {
  let row
  let get
  beforeEach(async () => {
    row = 'old'
    get = cachedMethod({ key: 'row' }, () => row)
    await hit(get)
    row = 'new'
  })

  test('for an invalidation that comes within the grace', async () => {
    await pass(200)
    await cache.invalidate('row')
    await pass()
    expect([get.runs, mismatches]).toEqual([2, []])
  })

  test.each([
    ['write', (end) => cachedMethod({ invalidates: ['row'] }, () => end)()],
    ['transaction', (end) => aroundTransaction(() => cache.invalidate('row').then(() => end))],
  ])('for a slow %s that has yet to send its invalidation', async (_, write) => {
    const end = gate()
    const writing = write(end.promise)
    await pass(5000)
    end.open()
    await writing
    await pass()
    expect([get.runs, mismatches]).toEqual([2, []])
  })

  test('once the cache is closed, and then nothing is left to wait for', async () => {
    await pass(1)
    await cache.close()
    await cache.idle()
    expect([mismatches, vi.getTimerCount()]).toEqual([[], 0])
  })
})

describe('a check', () => {
  test('starts after its caller has the result', async () => {
    const get = cachedMethod({}, () => 1)
    await hit(get)
    expect(get.runs).toBe(1)
    await pass()
    expect(get.runs).toBe(2)
  })

  test('is not misled by a caller that changes its result or its arguments', async () => {
    const get = cachedMethod({ serialize: false }, ({ id }) => ({ id }))
    const filter = { id: 1 }
    await hit(get, filter)
    filter.id = 2
    const result = await hit(get, { id: 3 })
    result.id = 4
    await pass()
    expect([get.runs, mismatches]).toEqual([3, []])
  })

  test('has a signal of its own', async () => {
    const aborted = []
    const get = cachedMethod({}, (signal) => aborted.push(signal.aborted) && 1)
    const controller = new AbortController()
    await hit(get, controller.signal)
    controller.abort()
    await pass()
    expect(aborted).toEqual([false, false])
  })

  test('adds nothing to the load that had the hit', async () => {
    const inner = cachedMethod({ key: 'inner' }, () => 1)
    const outer = cachedMethod({ key: 'outer', verify: 0 }, () =>
      hit(inner)
        .then(() => pass())
        .then(() => 1),
    )
    await hit(outer)
    expect([inner.runs, outer.runs]).toEqual([2, 1])
  })

  test('can peek, as its method’s load did', async () => {
    await cache.set('flag', 'on')
    const get = cachedMethod({}, () => cache.peek('flag'))
    await hit(get)
    await pass()
    expect([get.runs, mismatches]).toEqual([2, []])
  })

  test('that throws harms nobody', async () => {
    const get = cachedMethod({}, () => (get.runs > 1 ? Promise.reject(new Error('down')) : 'kept'))
    await hit(get)
    await pass()
    expect([get.runs, await get(), mismatches, cache.stats().errors]).toEqual([2, 'kept', [], 0])
  })

  test('that hangs harms nobody, is joined by nobody, and has few like it', async () => {
    const get = cachedMethod({ key: 'k' }, () => 'kept')
    await get()
    for (let count = 0; count < 4; count++) get.hold()
    expect(new Set(await inTurn(get, Array(500).fill([])))).toEqual(new Set(['kept']))
    await pass()
    expect(get.runs).toBe(1 + 4)
    await cache.invalidate('k')
    expect([await get(), get.runs]).toEqual(['kept', 6])

    await Promise.all([cache.idle(), pass(10_000)])
    await get()
    await pass()
    expect(get.runs).toBe(7)
  })

  test('waits for its turn, so that a burst of hits is checked in full', async () => {
    const get = cachedMethod({ key: 'row:{0}' })
    for (let id = 0; id < 50; id++) await hit(get, id)
    await pass()
    expect(mismatches).toHaveLength(50)
  })

  test('is still waited for when a test has dropped its fake clock', async () => {
    await hit(cachedMethod({}))
    vi.useRealTimers()
    await cache.idle()
    expect(paths()).toEqual(['result'])
  })
})

describe('never reruns a method', () => {
  const invalidating = (options) => cachedMethod({ invalidatesTags: ['other'], ...options })

  test.each([
    ['that calls a write', () => cachedMethod({}, invalidating())],
    [
      'that calls a write two levels down',
      () => cachedMethod({ key: 'a' }, cachedMethod({ key: 'b' }, invalidating())),
    ],
    ['that invalidates by hand', () => cachedMethod({}, () => cache.invalidate('other'))],
    ['for a list, that calls a write', () => listMethod({}, () => invalidating()().then(() => [{ id: 1 }]))],
  ])('%s', async (_, create) => {
    const get = create()
    await hit(get, [1])
    await pass()
    expect([get.runs, cache.stats()]).toMatchObject([1, { hits: 1, invalidations: 1 }])
  })

  test('that invalidates, when a check comes to call it', async () => {
    const inner = cachedMethod({ key: 'inner' }, invalidating())
    await inner()
    await cachedMethod({ key: 'outer' }, () => 1)()
    const outer = cachedMethod({ key: 'outer' }, inner)
    await outer()
    await pass()
    expect([outer.runs, inner.runs]).toEqual([1, 1])
  })
})

describe('the share', () => {
  test('decides which hits are checked, and a method’s goes before the cache’s', async () => {
    const random = vi.spyOn(Math, 'random').mockReturnValue(0.3)
    onTestFinished(() => random.mockRestore())
    open({ verify: 0.5 })
    const methods = [undefined, 0, 0.2, 0.4].map((verify) => cachedMethod({ key: `${verify}:{0}`, verify }, () => 1))
    for (const get of methods) await inTurn(get, [[1], [1], [1]])
    await pass()
    expect(methods.map(({ runs }) => runs)).toEqual([3, 1, 1, 3])
  })

  test.each([true, '1%', 5, -1, Number.NaN])('cannot be %s', (verify) => {
    const error = wrapError('INVALID_OPTION', /verify.*a share from 0 to 1/)
    expect(() => createCache({ verify })).toThrow(error)
    expect(() => cachedMethod({ verify })).toThrow(error)
  })
})

test('one remember that invalidates does not turn the checks of the others off', async () => {
  let price = 1
  const readAll = async () => {
    await cache.remember('report', () => cache.invalidateTag('drafts'))
    await cache.remember('price', () => price)
  }
  await readAll()
  price++
  await readAll()
  await pass()
  expect(mismatches.map(({ key }) => key)).toEqual(['price'])
})
