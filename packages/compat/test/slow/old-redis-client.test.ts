import { expect, onTestFinished, test } from 'vitest'
import { startRedis } from '../../../cache/test/support/servers.ts'
import { createFolder, tarballs } from './support/outside.ts'

const PROGRAM = `
  import { createRedisCache } from '@wrap/cache/redis'
  const [cache, other] = [true, false].map((local) => createRedisCache(process.argv[2], { local, timeout: '20s' }))
  let [row, stale] = [0, 0]
  while (row < 20) {
    for (let call = 0; call < 3; call++) if ((await cache.remember('k', () => row)) !== row) stale++
    row++
    await other.invalidate('k')
  }
  console.log(JSON.stringify({ errors: cache.stats().errors, stale, hasHits: cache.stats().hits > 0 }))
  await Promise.all([cache.close(), other.close()])`

test('with the oldest client that the peer range allows, the cache and its local tier work', async () => {
  const redis = await startRedis()
  onTestFinished(() => redis.dispose())
  const folder = createFolder(undefined, { 'package.json': { type: 'module' }, 'main.js': PROGRAM })
  const packages = ['@keyv/redis@5.1.0', '@redis/client@5.7.0', 'keyv@5.5.0', tarballs.core, tarballs.cache]
  await folder.run('npm', 'install', '--no-audit', '--no-fund', ...packages)

  expect(JSON.parse(await folder.run(process.execPath, 'main.js', redis.url))).toEqual({
    errors: 0,
    stale: 0,
    hasHits: true,
  })
})
