import { CACHE, Cache, configureCache, createCache, getCache, NoCache, useCache } from '@wrap/cache'
import { configure, createContainer, DecoratorManager, runInScope } from '@wrap/core'
import { observe } from '@wrap/core/observers'
import { expect, test } from 'vitest'
import { runScript } from '../../core/test/support/run-script.js'
import { collectWarnings, wrapError } from '../../core/test/support/warnings.js'
import { cachedMethod, inTurn } from './support/subject.js'

const warnings = collectWarnings()
const holding = (cache) => createContainer().value(CACHE, cache)

test('with no set-up, results stay in a bounded cache in the process', async () => {
  const get = cachedMethod({ key: '{0}' })
  for (let id = 0; id <= 10_000; id++) await get(id)
  expect([await get(1), await get(0), getCache().stats().hits]).toEqual([2, 10_002, 1])
})

test('maxSize evicts the least recently used', async () => {
  configureCache({ maxSize: 2 })
  expect(await inTurn(cachedMethod(), [['a'], ['b'], ['a'], ['c'], ['a'], ['b']])).toEqual([1, 2, 1, 3, 1, 4])
})

test('the nearest cache serves: the method’s, the object’s, the container’s, the process’s', async () => {
  const [ofProcess, ofContainer, ofScope, ofObject, ofMethod, ofToken] = Array.from({ length: 6 }, () => createCache())
  const get = cachedMethod()
  async function expectServedBy(cache, call = get) {
    await call()
    expect(cache.stats().misses).toBe(1)
    if (call === get) expect(getCache(get.subject)).toBe(cache)
  }

  expect(configureCache(ofProcess)).toBe(ofProcess)
  configure({ container: createContainer() })
  await expectServedBy(ofProcess)
  configure({ container: holding(ofContainer).value('reports', ofToken) })
  await expectServedBy(ofContainer)
  await runInScope({ container: holding(ofScope) }, () => expectServedBy(ofScope))
  useCache(observe(get.subject, []), ofObject)
  await expectServedBy(ofObject)
  for (const [cache, option] of [
    [ofMethod, ofMethod],
    [ofToken, 'reports'],
  ]) {
    const chosen = cachedMethod({ cache: option })
    useCache(chosen.subject, ofObject)
    await expectServedBy(cache, chosen)
  }
})

test('a scope’s container without a cache does not hide the process’s container’s', () => {
  const cache = createCache()
  configure({ container: holding(cache) })
  expect(runInScope({ container: new Map() }, () => getCache())).toBe(cache)
})

test('a container that fails to give its cache is reported, and no other cache stands in', async () => {
  const fallback = configureCache()
  const container = createContainer().factory(CACHE, () => JSON.parse('!'))
  const get = cachedMethod()
  new DecoratorManager({ container }).decorate(get.subject)
  expect([await get(), await get(), fallback.stats().misses]).toEqual([1, 2, 0])
  expect(warnings).toEqual([
    wrapError('CACHE_UNAVAILABLE', /Subject.run: the container failed to give the cache \(SyntaxError/),
  ])
  expect(() => getCache(get.subject)).toThrow(wrapError('CACHE_UNAVAILABLE', 'Mend its provider'))
})

test('with a token and no container, a read runs uncached, and a write not at all', async () => {
  expect(await cachedMethod({ cache: 'reports' })()).toBe(1)
  expect(warnings).toEqual([wrapError('NO_CONTAINER', 'The call ran uncached.')])
  const save = cachedMethod({ cache: 'reports', invalidates: ['k'] })
  await expect(save()).rejects.toEqual(wrapError('NO_CONTAINER', 'The write did not run.'))
  expect(save.runs).toBe(0)
})

test('on a class, methods: ’all’ covers each async method that has no decorator of its own', async () => {
  let runs = 0
  @Cache({ ttl: '1m', tags: ['users'], methods: 'all' })
  class Users {
    async find() {
      return ++runs
    }
    static async count() {
      return ++runs
    }
    @NoCache async fresh() {
      return ++runs
    }
    plain() {
      return ++runs
    }
    @Cache({ invalidatesTags: ['users'] }) async save() {}
  }
  const users = Object.freeze(new Users())
  const all = async () => [await users.find(), await Users.count(), await users.fresh(), users.plain()]
  expect([await all(), await all()]).toEqual([
    [1, 2, 3, 4],
    [1, 2, 5, 6],
  ])
  await users.save()
  expect(await all()).toEqual([7, 8, 9, 10])
})

test('dropped objects are collected, the heap stays flat, and no timer keeps the process alive', async () => {
  const { heapGrowth, ...rest } = await runScript(new URL('scripts/memory.ts', import.meta.url))
  expect(rest).toEqual({ collected: [true, true], invalidation: 'INVALIDATION_FAILED' })
  // Kept, the tokens alone of 50,000 entries would take over 10 MB.
  expect(heapGrowth).toBeLessThan(2e6)
})

test('in process, a method starts within its call, before the caller can change its arguments', async () => {
  configureCache()
  const [list, filter] = [cachedMethod({}, ({ page }) => page), {}]
  expect(await Promise.all([1, 2, 3].map((page) => list(Object.assign(filter, { page }))))).toEqual([1, 2, 3])
})
