import { setImmediate } from 'node:timers/promises'
import { Cache, CacheEach, CachePut, cacheOf, configureCache, createCache, NoCache } from '@wrap/cache'
import { CallBefore } from '@wrap/core'
import { beforeEach, describe, expect, test } from 'vitest'
import { collectWarnings, wrapError } from '../../core/test/support/warnings.js'
import { cachedMethod, inTurn, putMethod } from './support/subject.js'

const warnings = collectWarnings()
beforeEach(() => void configureCache())

const Traced = (method) =>
  function (...args) {
    return method.apply(this, args)
  }

test('a * in an invalidation is refused at definition, and stays text elsewhere', async () => {
  for (const option of ['invalidates', 'invalidatesTags'])
    expect(() => cachedMethod({ [option]: ['user:*'] })).toThrow(wrapError('INVALID_TEMPLATE', /'user:\*' has a \*/))
  cachedMethod({ invalidates: ['user:{0[*]}', 'user:{0["*"]}'] })
  const [get, purge] = [cachedMethod({ key: 'user:{0}', tags: ['*'] }), cachedMethod({ invalidates: () => ['user:*'] })]
  expect([await get(7), await get('*'), await purge(), await get(7), await get('*')]).toEqual([1, 2, 1, 1, 3])
})

test('a ttl beside invalidates needs a key', () => {
  const define = () => cachedMethod({ ttl: '1h', invalidates: ['user:{0}'] })
  expect(define).toThrow(wrapError('INVALID_OPTION', 'a method that invalidates always runs'))
})

describe('a write that names undefined', () => {
  test.each([
    [cachedMethod, { invalidates: ['issue:{0}'] }, undefined],
    [cachedMethod, { invalidates: ['issue:{0.org.id}'] }, { org: null }],
    [cachedMethod, { invalidates: ['issue:{0[*].id}'] }, [{ id: 1 }, { id: undefined }]],
    [cachedMethod, { invalidates: ['issue:{0}:{return}'] }, undefined],
    [cachedMethod, { invalidatesTags: ['issues-{this.orgId}'] }, 1],
    [putMethod, { key: 'issue:{0}' }, undefined],
  ])('does not run in form %#, unless the path has a ?', async (create, options, argument) => {
    expect(await create(JSON.parse(JSON.stringify(options).replace('}', '?}')))(argument)).toBe(1)
    const save = create(options)
    await expect(save(argument)).rejects.toEqual(wrapError('MISSING_PROPERTY', 'if it may be absent'))
    expect([save.runs, warnings]).toEqual([0, []])
  })

  test('may name null, or have a result with no value', async () => {
    const save = cachedMethod({ invalidates: ['parent:{0}', 'issue:{return.id}'] }, () => undefined)
    await save(null)
    expect([save.runs, warnings]).toEqual([1, []])
  })
})

describe('a write that is not async', () => {
  function saving(decorator, result) {
    class Users {
      @decorator save() {
        return result
      }
    }
    return new Users().save()
  }
  /** Counts how often it is started. */
  function queryOn(base) {
    const then = (resolve) => resolve(`saved ${++query.starts}`)
    const query = Object.assign(base, { starts: 0, then })
    return query
  }

  describe.each([
    ['invalidates', Cache({ invalidates: ['user'] }), 2],
    ['puts', CachePut({ key: 'user' }), 'saved 1'],
  ])('and %s', (_, decorator, afterwards) => {
    test.each([
      ['a builder', () => ({})],
      ['a PrismaPromise', () => ({ [Symbol.toStringTag]: 'PrismaPromise' })],
      ['a promise to execute', () => Object.assign(new (class extends Promise {})(() => {}), { execute() {} })],
    ])('starts %s only when it is awaited', async (_, base) => {
      const [get, query] = [cachedMethod({ key: 'user' }), queryOn(base())]
      await get()
      const outcome = saving(decorator, query)
      await setImmediate()
      expect([query.starts, await get()]).toEqual([0, 1])
      expect([await outcome, await outcome, await get(), warnings]).toEqual(['saved 1', 'saved 1', afterwards, []])
    })
  })

  test('invalidates for a promise that is under way, though nobody awaits it', async () => {
    const get = cachedMethod({ key: 'user' })
    for (const result of [Promise.resolve(), queryOn({ isPending: () => true })]) {
      const old = await get()
      saving(Cache({ invalidates: ['user'] }), result)
      await setImmediate()
      expect(await get()).toBe(old + 1)
    }
  })
})

describe('a guard', () => {
  const checked = []
  const guard = CallBefore((name) => checked.push(name))
  const refusal = wrapError('GUARD_SKIPPED', /exposed: .*Put @CallBefore above/)

  test.each([Cache(), CacheEach({ key: 'row:{0[*]}' })])('is refused beneath a decorator that caches', (cache) => {
    expect(
      () =>
        class {
          @cache @guard async exposed(ids) {}
        },
    ).toThrow(refusal)
  })

  test.each([['all'], [['exposed']]])('is refused beneath a class’s, with methods: %j', (methods) => {
    expect(() => {
      @Cache({ methods })
      class Reports {
        @guard async exposed() {}
      }
      return Reports
    }).toThrow(refusal)
  })

  test('that another library’s decorator hides is refused at the first call', async () => {
    class Reports {
      @Cache @Traced @guard async exposed() {}
    }
    await expect(async () => new Reports().exposed()).rejects.toEqual(refusal)
  })

  test('runs on each call above the cache, and beneath a write', async () => {
    @Cache({ methods: 'all' })
    class Reports {
      @guard @Cache async own(name) {}
      @guard @NoCache async never(name) {}
      @CachePut({ key: 'k' }) @guard async put(name) {}
      @guard synchronous() {}
    }
    const names = ['own', 'own', 'never', 'never', 'put', 'put']
    for (const name of names) await new Reports()[name](name)
    expect(checked).toEqual(names)
  })
})

describe('two methods with one key', () => {
  test.each([
    ['reads', cachedMethod],
    ['a put and a read', putMethod],
  ])('warn once when %s keep replacing its entry', async (_, create) => {
    const [first, second] = [create({ key: 'user:{0}', tags: ['users'] }), cachedMethod({ key: 'user:{0}' })]
    await first(1)
    await second(1)
    expect(warnings).toEqual([])
    for (const call of [first, second, first, second]) await call(1)
    expect(warnings).toEqual([
      wrapError('RIVAL_TAGS', /same key as Subject.run but other tags.* Give both the same tags/),
    ])
  })

  test('do not when their tags are the same', async () => {
    const methods = [
      ['a', 'b'],
      ['b', 'a'],
    ].map((tags) => putMethod({ key: 'k', tags }))
    for (const call of [...methods, ...methods]) await call()
    expect(warnings).toEqual([])
  })
})

describe('on a class, @Cache', () => {
  const cartWith = (options) => {
    const items = []
    @Cache(options)
    class Cart {
      async add(item) {
        items.push(item)
      }
      count() {
        return Promise.resolve(items.length)
      }
      async list() {
        return [...items]
      }
    }
    return new Cart()
  }

  test('needs methods, which must exist', () => {
    expect(() => cartWith({ ttl: '1m' })).toThrow(wrapError('INVALID_OPTION', /^Cart: .*methods: \['find', 'list'\]/))
    expect(() => cartWith({ methods: ['lst'] })).toThrow(wrapError('UNKNOWN_MEMBER', 'Cart: @Cache names lst'))
  })

  test('covers just those, async or not', async () => {
    const cart = cartWith({ methods: ['count'] })
    await cart.count()
    await inTurn((item) => cart.add(item), [['tea'], ['tea']])
    expect([await cart.count(), await cart.list()]).toEqual([0, ['tea', 'tea']])
  })

  test('with all loses no write that returns nothing, in turn or at once', async () => {
    const cart = cartWith({ methods: 'all' })
    await Promise.all([cart.add('tea'), cart.add('tea')])
    await cart.add('tea')
    expect(await cart.list()).toEqual(['tea', 'tea', 'tea'])
  })

  test('skips a method whose async is hidden, and warns once', async () => {
    let runs = 0
    @Cache({ methods: 'all' })
    class Users {
      @Traced async hidden() {
        return ++runs
      }
      @Cache @Traced async own() {
        return ++runs
      }
      @Traced @NoCache async optedOut() {
        return ++runs
      }
      @Traced synchronous() {
        return ++runs
      }
      plain() {
        return Promise.resolve(++runs)
      }
    }
    const users = new Users()
    const names = ['hidden', 'hidden', 'own', 'own', 'optedOut', 'plain'].map((name) => [name])
    expect([...(await inTurn((name) => users[name](), names)), users.synchronous()]).toEqual([1, 2, 3, 3, 4, 5, 6])
    expect(warnings).toEqual([
      wrapError('HIDDEN_ASYNC', /^Users.hidden: .* List the methods by name, or if it writes, give it @NoCache/),
    ])
  })
})

test.each([
  ['gives an instance', () => new (class User {})(), 'UNKEYABLE_VALUE', "User, from the cache's keySpecifier"],
  ['throws', () => JSON.parse(''), 'CALLBACK_FAILED', "the cache's keySpecifier threw"],
])('a keySpecifier that %s is named in the warning', async (_, keySpecifier, code, message) => {
  const get = cachedMethod({ cache: createCache({ keySpecifier }) })
  expect([await get(), await get()]).toEqual([1, 2])
  expect(warnings.splice(0)).toEqual([wrapError(code, message)])
})

test('cacheOf on a write says to name the read', () => {
  const { subject } = cachedMethod({ invalidates: ['k'] })
  expect(() => cacheOf(subject, 'run')).toThrow(wrapError('NOT_DECORATED', 'name the method that reads'))
})
