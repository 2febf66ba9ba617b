import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createRedisCache } from '@wrap/cache/redis'
import { expect, onTestFinished, test } from 'vitest'
import { createRedis, startRedis, until } from '../support/servers.js'
import { cachedMethod } from '../support/subject.js'

test('through a sentinel, a cache and its local tier follow a failover', { timeout: 90_000 }, async () => {
  const master = await startRedis('--repl-diskless-sync-delay', '0')
  const replica = await startRedis('--replicaof', '127.0.0.1', `${master.port}`)
  const sentinel = await createRedis('--sentinel')
  onTestFinished(() => Promise.all([sentinel, replica, master].map((server) => server.dispose())))
  await until('the replica is in step', async () =>
    (await replica.cli('INFO', 'replication')).includes('master_link_status:up'),
  )
  const configuration = join(sentinel.directory, 'sentinel.conf')
  writeFileSync(
    configuration,
    `sentinel monitor main 127.0.0.1 ${master.port} 1\nsentinel down-after-milliseconds main 1000\n`,
  )
  await sentinel.start(configuration)
  await until('the sentinel knows the replica', async () =>
    (await sentinel.cli('SENTINEL', 'REPLICAS', 'main')).includes('master-link-status\nok'),
  )

  const server = { name: 'main', sentinelRootNodes: [{ host: '127.0.0.1', port: sentinel.port }] }
  const [cache, other] = [true, false].map((local) => createRedisCache(server, { local }))
  for (const each of [cache, other]) {
    each.on('error', () => {})
    onTestFinished(() => each.close())
  }
  const get = cachedMethod({ cache, key: 'k' })

  async function expectHitsAndInvalidations() {
    await until('there is a hit', async () => new Set([await get(), await get()]).size === 1)
    const old = await get()
    await until('an invalidation is confirmed', () =>
      other.invalidate('k').then(
        () => true,
        () => false,
      ),
    )
    expect(await get()).toBeGreaterThan(old)
  }
  await expectHitsAndInvalidations()
  await master.kill()
  // The sentinel drops all of the replica's clients as it promotes it, and may catch this one.
  await until('the replica is the master', async () => /^master/.test(await replica.cli('ROLE').catch(() => '')))
  await expectHitsAndInvalidations()
  expect(await replica.cli('ROLE')).toMatch(/^master/)
})
