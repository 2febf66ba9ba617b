import { Cache, CachePut, cacheOf, configureCache, createCache, NoCache } from '@wrap/cache'
import { CallBefore } from '@wrap/core'
import { beforeEach, describe, expect, test } from 'vitest'
import { collectWarnings, wrapError } from '../../core/test/support/warnings.js'
import { cachedMethod, inTurn, putMethod } from './support/subject.js'

const warnings = collectWarnings()
beforeEach(() => void configureCache())

describe('same-named methods with key functions', () => {
  const define = (options) =>
    class Repository {
      @Cache(options) async get(id) {}
    }
  const callAll = (types, argument) =>
    inTurn(
      (Type) => new Type().get(argument),
      [...types, ...types].map((type) => [type]),
    )

  test.each([
    [(id) => id, 7],
    [(user) => user.id, { id: 'ann' }],
  ])('warn once if the key is as bare as %s', async (key, argument) => {
    await callAll([define({ key }), define({ key })], argument)
    expect(warnings).toEqual([
      wrapError('SHARED_KEY', 'both key get on a bare value, so they share entries. Give each key a fixed part'),
    ])
  })

  test('so do two subclasses that inherit one', async () => {
    const Base = define({ key: (id) => id })
    await callAll([class Users extends Base {}, class Orders extends Base {}], 7)
    expect(warnings).toEqual([wrapError('SHARED_KEY', 'Users and Orders')])
  })

  test('but not with a fixed part, on different caches, or in a class and its subclass', async () => {
    const Base = define({ key: (id) => id })
    await callAll(
      [
        Base,
        class extends Base {},
        define({ key: (id) => `user:${id}` }),
        define({ key: (id) => id, cache: createCache() }),
      ],
      7,
    )
    expect(warnings).toEqual([])
  })
})

test('a * in an invalidation warns, and stays text', async () => {
  const get = cachedMethod({ key: 'user:{0}', tags: ['*'] })
  cachedMethod({ invalidates: ['user:{0[*]}', 'user:{0["*"]}'] })
  expect(warnings).toEqual([])
  const purge = cachedMethod({ invalidates: ['user:*'], invalidatesTags: ['users-*'] })
  expect(warnings).toEqual([
    wrapError('WILDCARD', /the key 'user:\*' has a \*, but an invalidation takes no patterns.* invalidatesTags/),
    wrapError('WILDCARD', "the tag 'users-*'"),
  ])
  expect([await get(7), await get('*'), await purge(), await get(7), await get('*')]).toEqual([1, 2, 1, 1, 3])
})

describe('a write that names undefined', () => {
  test('warns once, and still invalidates that text', async () => {
    class Issues {
      orgId = undefined
      @Cache({ invalidatesTags: ['issues-{this.orgId}'] }) async close() {}
    }
    const list = cachedMethod({ tags: ['issues-undefined'] })
    const issues = new Issues()
    expect([await list(), await issues.close(), await list(), await issues.close()]).toEqual([
      1,
      undefined,
      2,
      undefined,
    ])
    expect(warnings).toEqual([
      wrapError('UNDEFINED_IN_KEY', "the tag 'issues-{this.orgId}' reads this.orgId, which is undefined"),
    ])
  })

  test.each([
    [cachedMethod, { invalidates: ['issue:{0}'] }, undefined],
    [cachedMethod, { invalidates: ['issue:{0.org.id}'] }, { org: null }],
    [cachedMethod, { invalidates: ['issue:{0[*].id}'] }, [{ id: 1 }, { id: undefined }]],
    [cachedMethod, { invalidates: ['issue:{0}:{return}'] }, undefined],
    [putMethod, { key: 'issue:{0}' }, undefined],
  ])('warns in form %#, unless the path has a ?', async (create, options, argument) => {
    await create(JSON.parse(JSON.stringify(options).replace('}', '?}')))(argument)
    expect(warnings).toEqual([])
    await create(options)(argument)
    expect(warnings).toEqual([wrapError('UNDEFINED_IN_KEY', '?} if it may be absent')])
  })

  test('does not warn of null, or of a result that has no value', async () => {
    await cachedMethod({ invalidates: ['parent:{0}', 'issue:{return.id}'] }, () => undefined)(null)
    expect(warnings).toEqual([])
  })
})

describe('a write that is not async', () => {
  // biome-ignore lint/suspicious/noThenProperty: stands for a query
  const thenable = (more) => ({ then: (resolve) => resolve('saved'), ...more })
  async function callTwice(decorator, result) {
    class Users {
      @decorator save() {
        return result
      }
    }
    expect([await new Users().save(), await new Users().save()]).toEqual(['saved', 'saved'])
  }

  test.each([
    ['a builder', Cache({ invalidates: ['user'] }), thenable()],
    ['a PrismaPromise', CachePut({ key: 'user' }), thenable({ [Symbol.toStringTag]: 'PrismaPromise' })],
    [
      'a promise to execute',
      Cache({ invalidates: ['user'] }),
      Object.assign(Promise.resolve('saved'), { execute() {} }),
    ],
  ])('warns once if it returns %s', async (_, decorator, query) => {
    await callTwice(decorator, query)
    expect(warnings).toEqual([wrapError('LAZY_QUERY', 'Make the method async, and give it the transaction')])
  })

  test('may return any promise that is under way, and a read may return a query', async () => {
    await callTwice(Cache({ invalidates: ['user'] }), Promise.resolve('saved'))
    await callTwice(Cache({ invalidates: ['user'] }), thenable({ isPending: () => true }))
    await callTwice(Cache({ key: 'user' }), thenable())
    expect(warnings).toEqual([])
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
  test('warns of a guard that it lands above, and its advice keeps the guard', async () => {
    const checked = []
    const guard = CallBefore((name) => checked.push(name))
    @Cache()
    class Reports {
      @guard async exposed(name) {}
      @guard @Cache async own(name) {}
      @guard @NoCache async never(name) {}
      @guard @CachePut({ key: 'k' }) async put(name) {}
      @guard synchronous() {}
    }
    expect(warnings).toEqual([
      wrapError('GUARD_SKIPPED', /^Reports.exposed: .* Give the method its own @Cache, below @CallBefore, or @NoCache/),
    ])
    for (const name of ['own', 'own', 'never', 'never']) await new Reports()[name](name)
    expect(checked).toEqual(['own', 'own', 'never', 'never'])
  })

  test('skips a method whose async is hidden, and warns once', async () => {
    const Traced = (method) =>
      function (...args) {
        return method.apply(this, args)
      }
    let runs = 0
    @Cache()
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
      wrapError('HIDDEN_ASYNC', /^Users.hidden: .* Give it its own @Cache, or if it writes, @NoCache/),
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
