import { randomUUID } from 'node:crypto'
import { createRedisCache } from '@wrap/cache/redis'
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest'
import { wrapError } from '../../../core/test/support/warnings.js'
import { startRelay } from '../support/relay.js'
import { commandsDuring, skipRedis, startOneNodeCluster, startRedis, until } from '../support/servers.js'
import { cachedMethod, listMethod, putMethod, range } from '../support/subject.js'
import { clientsOf, watchedCache } from '../support/watched-cache.js'

const hundred = Array.from({ length: 100 }, (_, id) => id + 1)

test('strict can only be true', () => {
  const create = () => createRedisCache('redis://127.0.0.1', { local: { strict: false } })
  expect(create).toThrow(wrapError('INVALID_OPTION', 'strict'))
})

describe.skipIf(skipRedis).each([
  ['one server', startRedis],
  ['hash slots', startOneNodeCluster],
])('a strict local tier on %s', (kind, start) => {
  let redis
  let namespace
  let journal
  beforeAll(async () => {
    redis = await start()
  })
  afterAll(() => redis.dispose())
  beforeEach(() => {
    namespace = randomUUID()
    journal = `@wrap:${namespace}:token:journal`
  })

  const openStrict = (url = redis.url) => watchedCache(url, { namespace, local: { strict: true, ttl: '1h' } })
  const openOther = (server = redis.url) => watchedCache(server, { namespace })
  async function isServedLocally(act) {
    const { evalsha, mget } = await commandsDuring(redis, act)
    return !!evalsha && !mget
  }
  const servedLocally = (act) => until('a call is served locally', () => isServedLocally(act))

  test('a tick’s hits are one small read on the one connection, whatever their size and dependencies', async () => {
    const relay = await startRelay(redis)
    const { cache, get } = openStrict(relay.url)
    const cart = cachedMethod({ cache, key: 'cart' }, () => Promise.all(hundred.map((id) => get(id))))
    const list = listMethod({ cache, key: 'item:{0[*]}' })
    const all = () => Promise.all([cart(), list(hundred), ...hundred.map((id) => get(id))])
    await servedLocally(all)
    const { commands, bytes } = await relay.trafficOf(all)
    expect([commands.length, bytes < 100, (await clientsOf(redis)).length]).toEqual([1, true, 1])
  })

  test.each([
    ['a key', (cache) => cache.invalidate('row:1')],
    ['a tag', (cache) => cache.invalidateTag('rows')],
    ['all', (cache) => cache.clear()],
    ['a key by a put', (cache) => putMethod({ cache, key: 'row:{0}', tags: ['rows'] }, () => randomUUID())(1)],
    ['a key by set', (cache) => cache.set('row:1', 'set')],
  ])('the very next call sees that another process has invalidated %s', async (_, invalidate) => {
    const [{ cache, get }, other] = [openStrict(), openOther()]
    const outer = cachedMethod({ cache, key: 'outer' }, () => get(1))
    const both = () => Promise.all([get(1), outer()])
    for (let round = 0; round < 3; round++) {
      await servedLocally(both)
      const [old] = await both()
      await invalidate(other.cache)
      expect(await both()).not.toContain(old)
    }
  })

  test('it catches up with thousands of invalidations, and keeps what they did not name', async () => {
    const [{ get }, other] = [openStrict(), openOther()]
    await servedLocally(() => Promise.all([get(1), get(2)]))
    await other.cache.invalidate(['row:1', ...Array.from({ length: 5000 }, (_, id) => `other:${id}`)])
    expect([await isServedLocally(() => get(2)), await get(1)]).toEqual([true, 3])
  })

  test.each([
    ['has moved on too far', ({ cache }) => cache.invalidate(Array.from({ length: 12_000 }, (_, id) => `other:${id}`))],
    ['is lost', () => redis.cli('DEL', journal)],
    ['is replaced by a token', () => redis.cli('SET', journal, 'token', 'PX', 200)],
  ])('it empties itself when the journal %s, and then fills again', async (_, lose) => {
    const [{ get, errors }, other] = [openStrict(), openOther()]
    await servedLocally(() => Promise.all([get(1), get(2)]))
    await other.cache.invalidate('row:1')
    await lose(other)
    expect([await get(1), await isServedLocally(() => get(2))]).toEqual([3, false])
    await servedLocally(() => get(2))
    expect([get.runs, errors]).toEqual([3, []])
  })

  test('a call shares no read of the journal that was sent before it began', async () => {
    const relay = await startRelay(redis)
    const [{ get }, other] = [openStrict(relay.url), openOther()]
    await servedLocally(() => get(1))
    const read = relay.holdReply(/"follow"/)
    const early = get(1)
    await read.reached
    await other.cache.invalidate('row:1')
    const late = get(1)
    read.release()
    expect([await early, await late]).toEqual([1, 2])
  })

  test('a copy is not kept if the journal named it while it was being fetched', async () => {
    const relay = await startRelay(redis)
    const [{ cache, get }, other] = [openStrict(relay.url), openOther()]
    const cartOn = (each) => cachedMethod({ cache: each, key: 'cart', resultTags: () => ['late'] })
    await cartOn(other.cache)()
    await other.cache.idle()
    await servedLocally(() => get(1))
    const cart = cartOn(cache)

    // The entry comes first. The journal's answer then overtakes that for the entry's dependencies.
    const entry = relay.holdReply(/entry:cart/)
    const fetching = cart()
    await entry.reached
    const dependencies = relay.holdReply(/token:tag:late/)
    entry.release()
    await dependencies.reached
    await other.cache.invalidateTag('late')
    const catchingUp = get(1)
    dependencies.release()
    await Promise.all([fetching, catchingUp])
    await cart()
    expect(cart.runs).toBe(1)
  })

  test('a hit waits only for the journal as it stood when the call began', async () => {
    const relay = await startRelay(redis)
    const [{ get }, other] = [openStrict(relay.url), openOther()]
    await servedLocally(() => get(1))
    const invalidateMany = (name) => other.cache.invalidate(range(2000).map((id) => `${name}:${id}`))
    await invalidateMany('before')
    const first = relay.holdReply(/./)
    const hit = get(1)
    await first.reached
    await invalidateMany('meanwhile')
    const second = relay.holdReply(/./)
    first.release()
    expect(await hit).toBe(1)
    second.release()
  })

  test('with no answer, no copy is served', async () => {
    const { get, errors } = watchedCache(redis.url, { namespace, timeout: '1s', local: { strict: true } })
    await servedLocally(() => get(1))
    const [old, before] = [await get(1), errors.length]
    redis.freeze()
    onTestFinished(() => redis.thaw())
    expect([await get(1), errors.slice(before)]).toEqual([old + 1, [wrapError('STORE_TIMEOUT', '1000 ms')]])
  })

  test.runIf(kind === 'hash slots')(
    'the journal hears of a tag before its token goes, and again afterwards',
    async () => {
      const relay = await startRelay(redis)
      const [{ get }, other] = [openStrict(), openOther(relay.url)]
      await other.get(1).then(() => other.cache.idle())
      await servedLocally(() => get(1))
      const firstNews = relay.holdReply(/EVAL/)
      const invalidating = other.cache.invalidateTag('rows')
      await firstNews.reached
      // The tier drops its copy, and fetches the old entry again.
      await servedLocally(() => get(1))
      expect(get.runs).toBe(0)
      firstNews.release()
      await invalidating
      await get(1)
      expect(get.runs).toBe(1)
    },
  )

  test('the journal outlasts a copy, and then expires', async () => {
    await servedLocally(openStrict().get.bind(null, 1))
    await cachedMethod({ cache: openOther().cache, key: 'late', resultTags: () => ['t'] })()
    expect(Number(await redis.cli('PTTL', journal))).toSatisfy((time) => time > 3_600_000 && time <= 3 * 86_400_000)
  })
})
