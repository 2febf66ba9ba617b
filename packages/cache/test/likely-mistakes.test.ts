import { setImmediate } from 'node:timers/promises'
import { Cache, CacheEach, CachePut, configureCache, NoCache } from '@wrap/cache'
import { CallBefore } from '@wrap/core'
import { beforeEach, describe, expect, test } from 'vitest'
import { collectWarnings, wrapError } from '../../core/test/support/warnings.js'
import { cachedMethod, putMethod } from './support/subject.js'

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
