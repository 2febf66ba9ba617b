import { randomUUID } from 'node:crypto'
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { createKeyv } from '@keyv/redis'
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest'
import { buildRelease, RELEASES, RELEASES_TO_TEST } from '../../../compat/test/slow/support/release.ts'
import { gate } from '../../../core/test/support/gate.js'
import { onRedis } from '../simulation/fleets.js'
import { playHistories, scaled } from '../simulation/history.js'
import { BUILT, libraryIn } from '../simulation/library.js'
import { startCluster, startRedis, until } from '../support/servers.js'
import { listMethod, putMethod } from '../support/subject.js'

const WAYS = [
  ['invalidate', 'product:1'],
  ['invalidateTag', 'maker-1'],
  ['clear', undefined],
]

let redis
let cluster
beforeAll(async () => {
  ;[redis, cluster] = await Promise.all([startRedis(), startCluster()])
})
afterAll(() => Promise.all([redis.dispose(), cluster.dispose()]))

describe.each(RELEASES_TO_TEST)('beside %s', (commit) => {
  /** The first release has no dependencies, lists, puts or versions. */
  const isFirst = commit === RELEASES[0]
  let folder
  let libraries
  let namespace
  let price
  beforeAll(async () => {
    folder = await buildRelease(commit)
    libraries = { release: libraryIn(join(folder, 'packages/cache/dist')), today: libraryIn(BUILT) }
    expect(libraries.release.Cache).not.toBe(libraries.today.Cache)
  })
  afterAll(() => rmSync(folder, { recursive: true }))
  beforeEach(() => {
    namespace = randomUUID()
    price = 'old'
  })

  /** One program, on either version. Each result says which version loaded it. */
  function start(version, kind, options) {
    const { Cache, createCache, createRedisCache } = libraries[version]
    const store = kind === 'a Keyv' ? createKeyv(redis.url) : undefined
    const settings = { namespace, timeout: '20s', ...options }
    const server = kind === 'a cluster' ? cluster.options : redis.url
    const cache = store ? createCache({ ...settings, store }) : createRedisCache(server, settings)
    onTestFinished(() => cache.close().then(() => store?.disconnect()))

    class Shop {
      cache = cache

      @Cache({ cache, key: 'product:{0}', ttl: '1h', tags: ['products', 'maker-{0}'] })
      async product(id, pause) {
        const product = { price, version, since: new Date(0), sizes: new Set([1n]) }
        await pause?.()
        return product
      }
      @Cache({ cache, key: 'cart:{0}', ttl: '1h' }) async cart(id, pause) {
        const product = await this.product(id)
        await pause?.()
        return { ...product, version }
      }
      @Cache({ cache, key: 'large', ttl: '1h' }) async large() {
        return { version, text: ':"'.repeat(1000) }
      }
      @Cache({ cache, key: 'raw', serialize: false }) async raw() {
        return { version }
      }
      @Cache({ cache, key: 'index', tags: ['products'], invalidatesTags: ['products'] }) async reindex() {
        return { version }
      }
    }
    return new Shop()
  }

  const KINDS = ['createRedisCache', 'a Keyv']
  const pairs = [
    ...KINDS.flatMap((first) => KINDS.map((second) => [first, second])),
    ['a cluster', 'a cluster'],
  ].flatMap(([first, second]) => [
    ['release', first, 'today', second],
    ['today', first, 'release', second],
  ])
  /** A cart's entry has stored format 2 or 3, and so has a large one. */
  const READS = isFirst ? ['product'] : ['product', 'cart']

  describe.each(pairs)('what %s stores through %s, %s through %s', (version, kind, otherVersion, otherKind) => {
    const both = () => [start(version, kind), start(otherVersion, otherKind)]

    test.each([...READS, 'raw', 'reindex', ...(isFirst ? [] : ['large'])])('serves whole: %s', async (method) => {
      const [writer, reader] = both()
      const stored = await writer[method](1)
      expect([await reader[method](1), reader.cache.stats().hits]).toStrictEqual([stored, 1])
    })

    describe.each(READS)('as a %s,', (read) => {
      test.each(WAYS)('invalidates: %s', async (method, text) => {
        const [writer, other] = both()
        await writer[read](1)
        price = 'new'
        expect((await writer[read](1)).price).toBe('old')
        await other.cache[method](text)
        expect((await writer[read](1)).price).toBe('new')
      })

      test.each(WAYS)('invalidates during its load: %s', async (method, text) => {
        const [writer, other] = both()
        const [reached, released] = [gate(), gate()]
        const loading = writer[read](1, () => reached.open() ?? released.promise)
        await reached.promise
        price = 'new'
        await other.cache[method](text)
        released.open()
        expect([(await loading).price, (await other[read](1)).price]).toEqual(['old', 'new'])
      })

      test.runIf(!isFirst && ![kind, otherKind].includes('a Keyv'))(
        'waits for its load, and does not run',
        async () => {
          const [writer, other] = both()
          const [reached, released] = [gate(), gate()]
          const loading = writer[read](1, () => reached.open() ?? released.promise)
          await reached.promise
          const waiting = other[read](1)
          await until('it has missed', () => other.cache.stats().misses)
          await setTimeout(50)
          released.open()
          expect([await waiting, other.cache.stats().loads]).toEqual([await loading, 0])
        },
      )
    })
  })

  test.skipIf(isFirst).each([
    ['one server', () => redis, 40],
    ['a cluster', () => cluster, 5],
  ])('the promise holds in simulated histories of a mixed fleet on %s', async (_, server, count) => {
    const { breaches, totals } = await playHistories(
      onRedis(Object.values(libraries), server(), ['none', 'ordinary', 'strict']),
      scaled(count),
    )
    expect(breaches).toEqual([])
    expect(totals.hits).toBeGreaterThan(totals.histories)
  })

  describe.each(KINDS)('an entry with dependencies, through %s,', (kind) => {
    const cartOf = (shop, version) =>
      shop.cache.remember('cart', async () => ({ price: (await shop.product(1)).price, version }))

    test.each(WAYS)('is reached by the release’s %s', async (method, text) => {
      const [today, release] = [start('today', kind), start('release', kind)]
      await release.product(1)
      await cartOf(today, 'today')
      price = 'new'
      expect((await cartOf(today, 'today')).price).toBe('old')
      await release.cache[method](text)
      expect((await cartOf(today, 'today')).price).toBe('new')
    })

    test('is never served by the release after one of them was invalidated', async () => {
      const [today, release] = [start('today', kind), start('release', kind)]
      await cartOf(today, 'today')
      price = 'new'
      await today.cache.invalidate('product:1')
      expect(await cartOf(release, 'release')).toEqual({ price: 'new', version: 'release' })
    })

    test('takes the place of the release’s own after the upgrade step', async () => {
      const [today, release] = [start('today', kind), start('release', kind)]
      await cartOf(release, 'release')
      await today.cache.clear()
      await cartOf(today, 'today')
      price = 'new'
      await today.cache.invalidate('product:1')
      expect((await cartOf(today, 'today')).price).toBe('new')
    })
  })

  describe.each(KINDS.flatMap((first) => KINDS.map((second) => [first, second])))(
    'what is new, through %s, and the release, through %s',
    (kind, releaseKind) => {
      const OPTIONS = { ttl: '1h', tags: ['products', 'maker-{0}'] }

      test('the release is served a list’s items, but not its absences', async () => {
        const [{ cache }, release] = [start('today', kind), start('release', releaseKind)]
        const options = { cache, key: 'product:{0[*]}', tags: ['products', 'maker-{0[*]}'], absentTtl: '1h' }
        await listMethod(options, () => [{ id: 1, version: 'today' }])([1, 2])
        expect([(await release.product(1)).version, (await release.product(2)).version]).toEqual(['today', 'release'])
      })

      test('the release is served a put, unless it invalidated that meanwhile', async () => {
        const [{ cache }, release] = [start('today', kind), start('release', releaseKind)]
        const save = putMethod({ ...OPTIONS, cache, key: 'product:{0}' }, () => ({ price: 'saved' }))
        await release.product(1)
        await save(1)
        expect((await release.product(1)).price).toBe('saved')

        const hold = save.hold()
        const saving = save(1)
        await hold.reached
        price = 'new'
        await release.cache.invalidate('product:1')
        await (hold.release() ?? saving)
        expect((await release.product(1)).price).toBe('new')
      })

      test('the release invalidates a version’s entries, and is not served them', async () => {
        const [today, release] = [start('today', kind, { version: 2 }), start('release', releaseKind)]
        expect([(await today.product(1)).version, (await release.product(1)).version]).toEqual(['today', 'release'])
        price = 'new'
        await release.cache.invalidate('product:1')
        expect((await today.product(1)).price).toBe('new')
      })
    },
  )

  test.each([
    ['release', 'today'],
    ['today', 'release'],
  ])('the local tier of %s hears of an invalidation by %s', async (version, otherVersion) => {
    const reader = start(version, 'createRedisCache', { local: { ttl: '1h' } })
    await until('a call is served locally', async () => {
      await reader.product(1)
      await redis.cli('CONFIG', 'RESETSTAT')
      await reader.product(1)
      return !(await redis.cli('INFO', 'commandstats')).includes('mget')
    })
    price = 'new'
    await start(otherVersion, 'createRedisCache').cache.invalidateTag('maker-1')
    await until('the notice arrives', async () => (await reader.product(1)).price === 'new')
  })
})
