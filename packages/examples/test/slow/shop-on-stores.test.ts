import { CACHE, createCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import { createContainer, DecoratorManager } from '@wrap/core'
import Keyv from 'keyv'
import { expect, onTestFinished, test } from 'vitest'
import { startCluster } from '../../../cache/test/support/servers.js'
import { Logger } from '../../src/demo/audited.js'
import { Database } from '../../src/demo/database.js'
import { Shop } from '../../src/demo/shop.js'

async function onCluster() {
  const cluster = await startCluster()
  onTestFinished(() => cluster.dispose())
  return createRedisCache(cluster.options, { timeout: '20s' })
}

test.each([
  ['a Keyv', () => createCache({ store: new Keyv(), timeout: '20s' })],
  ['a cluster', onCluster],
])('on %s, the demo’s shop is served until a price changes', async (_, open) => {
  const [cache, database] = [await open(), new Database()]
  onTestFinished(() => cache.close())
  const container = createContainer().value(Logger, new Logger()).value(CACHE, cache)
  const shop = new DecoratorManager({ container }).instantiate(Shop, database)
  const look = async () => [await shop.cart([1, 3]), (await shop.category('kitchen'))[0].cents]

  expect(await look()).toEqual([8400, 3900])
  const { queries } = database
  expect([await look(), database.queries]).toEqual([[8400, 3900], queries])
  await shop.setPrice(1, 3500)
  expect(await look()).toEqual([8000, 3500])
})
