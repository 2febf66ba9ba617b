import { setImmediate } from 'node:timers/promises'
import * as cache from '@wrap/cache'
import * as core from '@wrap/core'
import * as observers from '@wrap/core/observers'
import * as memo from '@wrap/memo'
import { afterEach, beforeEach, describe, expect, test } from 'vitest'
import { describeBehaviour } from '../../../cache/test/behaviour/suite.js'
import { collectWarnings, wrapError } from '../../../core/test/support/warnings.js'
import { loadCopy } from '../support/copy.ts'

const here = { ...core, ...observers, ...memo, ...cache }
const there = await loadCopy()

describe('two copies of one version', () => {
  const warnings = collectWarnings()
  let runs
  beforeEach(() => {
    runs = 0
    here.configureCache()
  })
  afterEach(() => here.configureMemo({ enabled: undefined }))

  function usersOf({ Cache, Memo, Observed }) {
    class Users {
      @Cache({ key: 'user:{id}', scope: 'class' }) async get(id) {
        return ++runs
      }
      @Cache({ invalidates: ['user:{id}'] }) async save(id) {}
      @Cache({ key: 'page' }) async page(users) {
        return users.get(1)
      }
      @Memo(['id'], { ttl: '1h' }) count(id) {
        return ++runs
      }
      @Observed() greet() {}
    }
    return new Users()
  }

  test('have one cache for the process, with its entries, dependencies and invalidations', async () => {
    const [ours, theirs] = [usersOf(here), usersOf(there)]
    expect([there.Cache === here.Cache, there.getCache() === here.getCache()]).toEqual([false, true])
    expect([await ours.page(theirs), await ours.get(1), await theirs.save(1), await ours.page(theirs)]).toEqual([
      1,
      1,
      undefined,
      2,
    ])
  })

  test('accept each other’s caches, and find them by object, container and scope', () => {
    const other = there.createCache()
    const container = there.createContainer().value(there.CACHE, other)
    const found = [
      here.getCache(there.useCache({}, other)),
      there.getCache(here.useCache({}, other)),
      here.getCache(new there.DecoratorManager({ container }).decorate({})),
      there.runInScope({ container }, () => here.getCache()),
    ]
    expect([...found, here.configureCache(other)].map((each) => each === other)).toEqual(Array(5).fill(true))
  })

  test('know of each other’s transactions', async () => {
    const users = usersOf(here)
    await users.get(1)
    expect([await there.aroundTransaction(() => users.get(1)), await users.get(1)]).toEqual([2, 1])
  })

  test('control what the other has decorated, wrapped or memoized', async () => {
    const [users, fn, view] = [
      usersOf(there),
      there.memoize((id) => ++runs),
      there.cached({ get: async (id) => ++runs }),
    ]
    const instance = new (class {})()
    const results = async () => [await users.get(1), users.count(instance), fn({ id: 1 }), await view.get(1)]
    await results()
    await here.cacheOf(there.observe(users), 'get').invalidate(1)
    await here.cacheOf(view, 'get').invalidate(1)
    expect([here.memoOf(users, 'count').forget(instance), here.memoOf(fn).forget({ id: 1 })]).toEqual([true, true])
    expect(await results()).toEqual([5, 6, 7, 8])
    here.registerObserver(users, { notifyBefore: () => ++runs })
    expect([users.greet(), runs]).toEqual([undefined, 9])
  })

  test('have one memoizer and one set of settings, and know each other’s errors and decorators', () => {
    class Logging extends here.Decorator {
      wrap() {
        return () => this.site.name
      }
    }
    class Orders {
      @there.defineDecorator(Logging) total() {}
    }
    here.configureMemo({ enabled: false })
    there.warn({ label: 'there' }, new here.WrapError('CODE', 'A problem.'), 'No matter.')
    expect([there.memoize() === here.memoize(), there.memoize().isEnabled(), new Orders().total()]).toEqual([
      true,
      false,
      'total',
    ])
    expect([warnings, warnings[0] instanceof here.WrapError]).toEqual([[wrapError('CODE', 'there: A problem.')], true])
    expect([warnings[0] instanceof class extends here.WrapError {}, new Error() instanceof here.WrapError]).toEqual([
      false,
      false,
    ])
  })

  test('but another version warns, and has its own', async () => {
    const later = await loadCopy('99.0.0')
    await setImmediate()
    expect(warnings.toSorted((a, b) => a.message.localeCompare(b.message))).toEqual(
      ['cache', 'core', 'memo'].map((name) =>
        wrapError('MIXED_VERSIONS', new RegExp(`^@wrap/${name}: versions .* and 99.0.0 are loaded.* Keep one`)),
      ),
    )
    expect(later.getCache()).not.toBe(here.getCache())
    expect(() => later.configureCache(here.getCache())).toThrow()
  })
})

describe('with caches from another copy', () => describeBehaviour(there.createCache, { isInProcess: true }))
