import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Cache, useCache } from '@wrap/cache'
import { describe, expect, onTestFinished, test } from 'vitest'
import { collectWarnings, wrapError } from '../../../core/test/support/warnings.js'
import { createRedis, startCluster, startClusterNode, startRedis, until, untilClusterIsUp } from '../support/servers.js'
import { cachedMethod, range } from '../support/subject.js'
import { watchedCache } from '../support/watched-cache.js'

const warnings = collectWarnings()
const TOKEN = '@wrap:shop:token:all'
const IDS = range(20)

async function owned(starting) {
  const server = await starting
  onTestFinished(() => server.dispose())
  return server
}

/** A row's price is `'old'` until `raise`. */
function shopOn(server) {
  let price = 'old'
  const open = (options) => {
    const { cache, hitsResume } = watchedCache(server, { namespace: 'shop', timeout: '2s', ...options })
    const get = cachedMethod({ cache, key: 'price:{0}', ttl: '1h' }, () => price)
    const prices = async () => [...new Set(await Promise.all(IDS.map((id) => get(id))))]
    async function fill() {
      await until('all are hits', async () => {
        const { runs } = get
        await prices()
        return get.runs === runs
      })
    }
    return { cache, get, prices, fill, hitsResume }
  }
  async function raise() {
    price = 'new'
    const { cache } = open()
    await cache.invalidate(IDS.map((id) => `price:${id}`))
    await cache.close()
  }
  return { open, raise }
}

const crash = (node) => node.kill().then(() => node.start())
const isInStep = async (replica) => (await replica.cli('INFO', 'replication')).includes('master_link_status:up')

/** From the first call on, and also once the cache is in use again. */
async function expectNewPrices({ prices, fill }) {
  expect(await prices()).toEqual(['new'])
  await fill()
  expect(await prices()).toEqual(['new'])
}

describe('a server that starts from a snapshot', () => {
  describe.each([false, true, { strict: true }])('with local: %j,', (local) => {
    test.each(['was connected', 'starts later'])('serves nothing invalidated to a process that %s', async (when) => {
      const redis = await owned(startRedis())
      const shop = shopOn(redis.url)
      const first = shop.open({ local })
      await first.fill()
      await redis.cli('SAVE')
      await shop.raise()
      await crash(redis)
      expect(Number(await redis.cli('EXISTS', TOKEN, '@wrap:shop:token:key:price:1'))).toBe(2)
      await expectNewPrices(when === 'was connected' ? first : shop.open({ local }))
    })
  })

  test('is cleared once, and a connection that is only cut clears nothing', async () => {
    const redis = await owned(startRedis())
    const shop = shopOn(redis.url)
    const [first, second] = [shop.open(), shop.open()]
    await Promise.all([first.fill(), second.fill()])
    await redis.cli('SAVE')
    await crash(redis)
    await first.fill()
    const { runs } = second.get
    await second.hitsResume()
    await redis.cli('CLIENT', 'KILL', 'TYPE', 'normal')
    await second.hitsResume()
    await second.prices()
    expect([second.get.runs, warnings]).toEqual([runs, []])
  })

  test('takes over a token that lists no server, and from then on notices', async () => {
    const redis = await owned(startRedis())
    const shop = shopOn(redis.url)
    await shop.open().fill()
    const value = `${(await redis.cli('GET', TOKEN)).slice(0, 16)}..`
    await redis.cli('SET', TOKEN, JSON.stringify({ value }), 'KEEPTTL')
    const next = shop.open()
    await next.prices()
    expect([next.get.runs, Number(await redis.cli('TTL', TOKEN)) > 0]).toEqual([0, true])
    await redis.cli('SAVE')
    await shop.raise()
    await crash(redis)
    await expectNewPrices(shop.open())
  })

  test('that does not allow INFO is warned of once, and cleared at each reconnection', async () => {
    const redis = await owned(startRedis('--rename-command', 'INFO', ''))
    const shop = shopOn(redis.url)
    const first = shop.open()
    await first.fill()
    expect(warnings).toEqual([wrapError('NO_RUN_ID', 'Allow INFO')])
    await redis.cli('SAVE')
    await shop.raise()
    await crash(redis)
    warnings.length = 0
    await expectNewPrices(first)
    expect(warnings).toEqual([])
  })
})

test('the record that keeps objects apart is written again once it is lost', async () => {
  const redis = await owned(startRedis())
  class Orders {
    constructor(readonly query) {}
    @Cache({ key: 'orders:{id}' }) async get(id) {
      return this.query()
    }
  }
  const { cache } = watchedCache(redis.url)
  const objects = ['north', 'south'].map((tenant) => new Orders(() => tenant))
  for (const orders of objects) useCache(orders, cache)
  let id = 0
  for (const _ of ['at first', 'after a flush']) {
    await until('it is there', () =>
      Promise.all(objects.map((orders) => orders.get(id++))).then(() => redis.cli('KEYS', '*:apart:*')),
    )
    await redis.cli('FLUSHALL')
  }
  expect(cache.stats().errors).toBe(0)
})

describe('in a cluster, nothing invalidated is served', () => {
  test.each([0, 1, 2])('after node %d has started from a snapshot', async (place) => {
    const { nodes, options } = await owned(startCluster())
    const shop = shopOn(options)
    const first = shop.open()
    await first.fill()
    await nodes[place].cli('SAVE')
    await shop.raise()
    await crash(nodes[place])
    for (const node of nodes) await untilClusterIsUp(node)
    await expectNewPrices(first)
  })

  test('after a replica that lagged has taken over from a master that lives on', async () => {
    const { nodes, options } = await owned(startCluster())
    const [master, replica] = [nodes[0], await owned(startClusterNode())]
    const id = await master.cli('CLUSTER', 'MYID')
    await master.cli('CONFIG', 'SET', 'repl-diskless-sync-delay', 0)
    const busPort = (await master.cli('CONFIG', 'GET', 'cluster-port')).split('\n')[1]
    await replica.cli('CLUSTER', 'MEET', '127.0.0.1', master.port, busPort)
    await until('it knows its master', async () => (await replica.cli('CLUSTER', 'REPLICATE', id)) === 'OK')
    const shop = shopOn(options)
    const first = shop.open()
    await first.fill()
    await until('it is in step', async () => (await isInStep(replica)) && (await master.cli('WAIT', 1, 100)) === '1')
    await replica.cli('CONFIG', 'SET', 'masterauth', 'wrong')
    await master.cli('CLIENT', 'KILL', 'TYPE', 'replica')
    await shop.raise()
    expect(await replica.cli('DBSIZE')).not.toBe(await master.cli('DBSIZE'))
    await replica.cli('CLUSTER', 'FAILOVER', 'TAKEOVER')
    await until('the old master has stepped down', async () => /^slave/.test(await master.cli('ROLE')))
    await expectNewPrices(first)
  })
})

test('behind a sentinel, nothing invalidated is served by a replica that lagged', { timeout: 90_000 }, async () => {
  const master = await owned(startRedis('--repl-diskless-sync-delay', '0'))
  const replica = await owned(startRedis('--replicaof', '127.0.0.1', `${master.port}`))
  await until('it is in step', () => isInStep(replica))
  const sentinel = await owned(createRedis('--sentinel'))
  const configuration = join(sentinel.directory, 'sentinel.conf')
  const lines = [`monitor main 127.0.0.1 ${master.port} 1`, 'down-after-milliseconds main 1000']
  writeFileSync(configuration, lines.map((line) => `sentinel ${line}\n`).join(''))
  await sentinel.start(configuration)
  await until('the replica is known', async () =>
    (await sentinel.cli('SENTINEL', 'REPLICAS', 'main')).includes('status\nok'),
  )
  const shop = shopOn({ name: 'main', sentinelRootNodes: [{ host: '127.0.0.1', port: sentinel.port }] })
  const first = shop.open({ local: true })
  await first.fill()
  await until('it has all', async () => (await replica.cli('DBSIZE')) === (await master.cli('DBSIZE')))
  await replica.cli('CONFIG', 'SET', 'masterauth', 'wrong')
  await master.cli('CLIENT', 'KILL', 'TYPE', 'replica')
  await shop.raise()
  expect(await replica.cli('EXISTS', '@wrap:shop:token:key:price:1')).toBe('1')
  await master.kill()
  await until('the replica is the master', async () => /^master/.test(await replica.cli('ROLE').catch(() => '')))
  await expectNewPrices(first)
})
