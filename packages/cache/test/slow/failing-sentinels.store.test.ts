import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { wrapError } from '../../../core/test/support/warnings.js'
import { forkScript } from '../support/other-process.js'
import { commandsDuring, freePort, startRedis, startSentinel as startSentinelOf, until } from '../support/servers.js'
import { clientsOf, watchedCache } from '../support/watched-cache.js'

/** node-redis's number for a bulk string. */
const BLOB_STRING = 36
const nodeClientOptions = { username: 'app', password: 'secret' }

let master
beforeAll(async () => {
  master = await startRedis('--user', 'app', 'on', '>secret', '~*', '+@all')
})
afterAll(() => master.dispose())

async function startSentinel(watched = master) {
  const sentinel = await startSentinelOf(watched)
  onTestFinished(() => sentinel.dispose())
  return sentinel
}

function through(sentinels, options) {
  const sentinelRootNodes = sentinels.map(({ port }) => ({ host: '127.0.0.1', port }))
  return { name: 'main', sentinelRootNodes, nodeClientOptions, ...options }
}

test.each(['kill', 'freeze'])('after the first sentinel’s %s, the second call is a hit', async (fail) => {
  const sentinels = [await startSentinel(), await startSentinel(), await startSentinel()]
  await sentinels[0][fail]()
  const { get, errors } = watchedCache(through(sentinels))
  expect([await get(1), await get(1), errors]).toEqual([1, 1, []])
})

test('hits go on when the sentinel that was asked has gone', async () => {
  const [asked, other] = [await startSentinel(), await startSentinel()]
  const { get, errors } = watchedCache(through([asked, other]))
  other.freeze()
  await get(1)
  other.thaw()
  await asked.kill()
  for (let call = 0; call < 20; call++) expect([await master.cli('PING'), await get(1)]).toEqual(['PONG', 1])
  expect(errors).toEqual([])
})

test.each([false, true])(
  'a failover is followed though the sentinel in use is frozen, with local %s',
  async (local) => {
    const old = await startRedis('--repl-diskless-sync-delay', '0')
    const replica = await startRedis('--replicaof', '127.0.0.1', `${old.port}`)
    onTestFinished(() => Promise.all([old.dispose(), replica.dispose()]))
    await until('it is in step', async () => (await replica.cli('INFO', 'replication')).includes('link_status:up'))
    const [frozen, healthy] = [await startSentinel(old), await startSentinel(old)]
    const { get } = watchedCache(through([frozen, healthy], { nodeClientOptions: {} }), { namespace: 'app', local })
    healthy.freeze()
    await get(1)
    healthy.thaw()
    await until('the tier serves', async () => !local || !(await commandsDuring(old, () => get(1))).mget)
    frozen.freeze()
    // The old master goes on answering, as one does that the sentinels cannot reach.
    await old.cli('ACL', 'SETUSER', 'default', '-replicaof', '-slaveof')

    await until('it has begun', async () => (await healthy.cli('SENTINEL', 'FAILOVER', 'main')) === 'OK')
    await until('it is the master', async () => /^master/.test(await replica.cli('ROLE').catch(() => '')))
    await until('the token is gone', () => replica.cli('DEL', '@wrap:app:token:all').catch(() => ''))
    await until('the new master is asked', async () => (await get(1)) > 1 && replica.cli('KEYS', '*:token:all'))
    expect(await old.cli('ROLE')).toMatch(/^master/)
  },
)

test('a lost connection to the master is made again', async () => {
  const { cache, get, errors } = watchedCache(through([await startSentinel()]))
  await get(1)
  await master.cli('CLIENT', 'KILL', 'USER', 'app')
  await cache.invalidate('row:1')
  expect([await get(1), await get(1), errors]).toEqual([2, 2, []])
})

test('typeMapping changes nothing, and keyPrefix applies', async () => {
  const commandOptions = { typeMapping: { [BLOB_STRING]: Buffer } }
  const options = { commandOptions, nodeClientOptions: { ...nodeClientOptions, commandOptions }, keyPrefix: 'prod:' }
  const { get, errors } = watchedCache(through([await startSentinel()], options), { namespace: 'typed' })
  expect([await get(1), await get(1), errors]).toEqual([1, 1, []])
  expect(await master.cli('KEYS', '*typed:entry*')).toMatch(/^prod:@wrap:typed:entry:row:1/)
})

test.each([
  ['password', { nodeClientOptions: { username: 'app', password: 'hunter2' } }, 'WRONGPASS'],
  ['name', { name: 'other' }, 'No such master'],
  ['port', { sentinelRootNodes: [{ host: '127.0.0.1', port: await freePort() }] }, 'ECONNREFUSED'],
])('a wrong %s is named as the cause, and the process exits after close', async (_, options, cause) => {
  const child = await forkScript('call-and-close.ts')
  onTestFinished(() => child.kill())
  const errors = []
  child.on('message', (error) => errors.push(error))
  child.send(through([await startSentinel()], options))
  await until('it has exited', () => child.exitCode !== null)
  expect([child.exitCode, errors[0]]).toEqual([0, wrapError('STORE_FAILED', cause)])
})

test('close leaves no connection to a sentinel or the master', async () => {
  const sentinel = await startSentinel()
  const { cache, hitsResume } = watchedCache(through([sentinel]), { local: true })
  await hitsResume()
  await cache.close()
  const isOurs = (line) => !line.includes('name=sentinel-')
  for (const server of [sentinel, master])
    await until('all are closed', async () => !(await clientsOf(server)).some(isOurs))
})
