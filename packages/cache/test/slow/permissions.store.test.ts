import { readFileSync } from 'node:fs'
import { describe, expect, onTestFinished, test } from 'vitest'
import { wrapError } from '../../../core/test/support/warnings.js'
import { commandsDuring, startCluster, startRedis, until } from '../support/servers.js'
import { cachedMethod, listMethod, putMethod } from '../support/subject.js'
import { watchedCache } from '../support/watched-cache.js'

const page = readFileSync(new URL('../../../../docs/redis.md', import.meta.url), 'utf8')
const ROWS = [
  ...page
    .split('## Permissions')[1]
    .split('\n## ')[0]
    .matchAll(/^\| (.+?) \| (`.+?) \|/gm),
]

/** The rules for a user who may run what the docs list for these purposes, and nothing else. */
function rulesFor(...purposes) {
  const commands = purposes.flatMap((purpose) => {
    const [, , list] = ROWS.find(([, rowPurpose]) => rowPurpose.includes(purpose))
    return [...list.matchAll(/`(.+?)`/g)].map(([, command]) => `+${command.toLowerCase().replace(' ', '|')}`)
  })
  return ['ACL', 'SETUSER', 'app', 'reset', 'on', '>secret', '~@wrap:*', ...commands]
}
const credentials = { username: 'app', password: 'secret' }

async function startServer(...args) {
  const redis = await startRedis(...args)
  onTestFinished(() => redis.dispose())
  return redis
}

/** Uses every feature that has commands of its own. */
async function expectAllToWork({ cache, errors, get }) {
  const outer = cachedMethod({ cache, key: 'outer', ttl: '30d', resultTags: () => ['late'] }, async () => [
    await get(1),
  ])
  const list = listMethod({ cache })
  for (const _ of ['miss', 'hit']) await Promise.all([outer(), list([101, 102])])
  await putMethod({ cache, key: 'row:{0}', tags: ['rows'] }, () => 'put')(1)
  expect([await outer(), outer.runs, list.runs]).toEqual([['put'], 2, 1])
  await cache.invalidateTag('late')
  await cache.clear()
  await outer()
  await cache.idle()
  expect([outer.runs, errors]).toEqual([3, []])
}

describe('under the ACL in the docs, nothing is denied', () => {
  test.each([
    [[], {}, false],
    [['`database`'], { database: 2 }, false],
    [['`name`'], { name: 'shop' }, false],
    [[], {}, { strict: true }],
    [[], {}, { lease: '10ms' }],
  ])('on one server, with %j', async (purposes, options, local) => {
    const redis = await startServer()
    await redis.cli(...rulesFor('Everything', 'restart', ...purposes))
    const watched = watchedCache({ url: redis.url, ...credentials, ...options }, { local })
    await expectAllToWork(watched)
    await until('the tier serves', async () => !local || !(await commandsDuring(redis, () => watched.get(1))).mget)
    expect([await redis.cli('ACL', 'LOG'), watched.errors]).toEqual(['', []])
  })

  test('on a cluster, while a slot moves', async () => {
    const { nodes, options, dispose } = await startCluster()
    onTestFinished(dispose)
    for (const node of nodes) await node.cli(...rulesFor('Everything', 'restart', 'cluster'))
    const token = '@wrap:app:token:key:row:1'
    const slot = await nodes[0].cli('CLUSTER', 'KEYSLOT', token)
    const isOwner = await Promise.all(nodes.map(async (node) => !(await node.cli('GET', token)).includes('MOVED')))
    const [from, to] = [nodes[isOwner.indexOf(true)], nodes[isOwner.indexOf(false)]]
    await to.cli('CLUSTER', 'SETSLOT', slot, 'IMPORTING', await from.cli('CLUSTER', 'MYID'))
    await from.cli('CLUSTER', 'SETSLOT', slot, 'MIGRATING', await to.cli('CLUSTER', 'MYID'))

    const watched = watchedCache({ ...options, defaults: credentials }, { namespace: 'app' })
    expect(await commandsDuring(to, () => expectAllToWork(watched))).toHaveProperty('asking')
    for (const node of nodes) expect(await node.cli('ACL', 'LOG')).toBe('')
  })
})

test.each([
  ['an ACL forbids scripts', ['--user', 'default', 'on', 'nopass', '~*', '+@all', '-@scripting']],
  ['an ACL forbids sorted sets', ['--user', 'default', 'on', 'nopass', '~*', '+@all', '-@sortedset']],
  ['a command has been renamed', ['--rename-command', 'EVALSHA', '']],
])('where %s, calls work, with one error that names the way out', async (_, args) => {
  const { cache, get, errors } = watchedCache((await startServer(...args)).url)
  for (let run = 1; run <= 6; run++) expect(await get(run)).toBe(run)
  await cache.idle()
  expect(errors).toEqual([wrapError('STORE_FAILED', 'createCache({ store })')])
})
