import { createKeyv } from '@keyv/redis'
import { createCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { startRelay } from '../support/relay.js'
import { commandsDuring, skipRedis, startRedis } from '../support/servers.js'
import { cachedMethod, listMethod, putMethod } from '../support/subject.js'

const idsUpTo = (count) => Array.from({ length: count }, (_, id) => id + 1)

describe.skipIf(skipRedis).each(['createRedisCache', 'a Keyv'])('on Redis, by %s', (kind) => {
  let redis
  beforeAll(async () => {
    redis = await startRedis()
  })
  afterAll(() => redis.dispose())
  afterEach(() => redis.cli('FLUSHALL'))

  async function open(url = redis.url) {
    const store = kind === 'a Keyv' ? createKeyv(url) : undefined
    const cache = store ? createCache({ timeout: '20s', store }) : createRedisCache(url, { timeout: '20s' })
    onTestFinished(() => cache.close().then(() => store?.disconnect()))
    await cache.invalidate('anything, to have connected')
    return cache
  }

  test.each([[[]], [['rows', 'of-{return.id}']]])(
    'a list of 100 ids with the tags %j is one round trip when all hit, and no more than a single miss otherwise',
    async (tags) => {
      const relay = await startRelay(redis, { hasLongPipelines: true })
      const cache = await open(relay.url)
      const options = { cache, ttl: '1h', tags }
      const [get, rows] = [cachedMethod({ ...options, key: 'row:{0}' }, (id) => ({ id })), listMethod(options)]
      const tripsOf = async (method, argument) => {
        await cache.idle()
        return relay.roundTripsOf(() => method(argument))
      }
      await get(1001)
      const single = await tripsOf(get, 1002)
      const [cold, warm, mixed] = [
        await tripsOf(rows, idsUpTo(100)),
        await tripsOf(rows, idsUpTo(100)),
        await tripsOf(rows, idsUpTo(150).slice(50)),
      ]
      expect([cold <= single, warm, mixed <= single, rows.asked.map(({ length }) => length)]).toEqual([
        true,
        1,
        true,
        [100, 50],
      ])
    },
  )

  test('what a list asks of the store grows in step with its ids', async () => {
    const cache = await open()
    const rows = listMethod({ cache, ttl: '1h', tags: ['rows', 'of-{return.id}'] })
    async function commandsFor(ids) {
      const counts = await commandsDuring(redis, () => rows(ids).then(() => cache.idle()))
      return Object.values(counts).reduce((sum, count) => sum + count)
    }
    const [few, many] = [idsUpTo(60), idsUpTo(660).slice(60)]
    const forFew = await commandsFor(few)
    expect(await commandsFor(many)).toBeLessThan(15 * forFew)
    expect([await commandsDuring(redis, () => rows(few)), rows.runs]).toEqual([{ mget: 1 }, 2])
  })

  test('all that lists and puts leave behind expires, and no lock is left once the cache is idle', async () => {
    const cache = await open()
    await listMethod({ cache, ttl: '1s', absentTtl: '2s' })([1, -1])
    await putMethod({ cache, key: 'row:{0}', ttl: '1s' })(1)
    await cache.set('k', 1, { ttl: '1s' })
    await cache.remember('locked', () => 1, { ttl: '1s' })
    await cache.idle()
    const keys = (await redis.cli('KEYS', '*')).split('\n')
    expect(keys.filter((key) => /:(entry|lock):/.test(key))).toHaveLength(4)
    for (const key of keys) expect(Number(await redis.cli('PTTL', key)), key).not.toBe(-1)
  })

  test.skipIf(kind === 'a Keyv')(
    'reads are hits while a put runs, and another process is then served its result',
    async () => {
      const [writer, reader] = [await open(), await open()]
      const [save, get] = [
        putMethod({ cache: writer, key: 'k' }, () => 'saved'),
        cachedMethod({ cache: reader, key: 'k' }),
      ]
      await get()
      const hold = save.hold()
      const saving = save()
      await hold.reached
      expect(await get()).toBe(1)
      await (hold.release() ?? saving)
      expect([await get(), get.runs]).toEqual(['saved', 1])
    },
  )
})
