import { expect, onTestFinished, test } from 'vitest'
import { wrapError } from '../../../core/test/support/warnings.js'
import { startLink } from '../support/link.js'
import { startCluster, startClusterNode, startRedis, until, untilClusterIsUp } from '../support/servers.js'
import { clientsOf, streamingCredentials, watchedCache } from '../support/watched-cache.js'

const IDS = Array.from({ length: 30 }, (_, id) => id)

async function openCluster() {
  const cluster = await startCluster()
  onTestFinished(() => cluster.dispose())
  return cluster
}

test('nodes are reached at the addresses that nodeAddressMap gives', async () => {
  const { nodes, options } = await openCluster()
  // What the cluster announces leads to some other server from here.
  const stranger = await startRedis()
  onTestFinished(() => stranger.dispose())
  const nodeAddressMap = {}
  for (const node of nodes) {
    const { port } = await startLink(stranger.port)
    nodeAddressMap[`127.0.0.1:${port}`] = { host: '127.0.0.1', port: node.port }
    await node.cli('CONFIG', 'SET', 'cluster-announce-port', port)
  }
  for (const node of nodes) {
    await until('all know the new addresses', async () => {
      const known = await node.cli('CLUSTER', 'NODES')
      return Object.keys(nodeAddressMap).every((address) => known.includes(address))
    })
  }

  const { get, errors } = watchedCache({ ...options, nodeAddressMap }, { local: true })
  for (const id of [...IDS, ...IDS]) await get(id)
  expect([get.runs, errors, await clientsOf(stranger)]).toEqual([IDS.length, [], []])
})

test('a new master clears nothing, and its restart is noticed', async () => {
  const { nodes, options } = await openCluster()
  const newcomer = await startClusterNode()
  onTestFinished(() => newcomer.dispose())
  const busPort = (await nodes[0].cli('CONFIG', 'GET', 'cluster-port')).split('\n')[1]
  await newcomer.cli('CLUSTER', 'MEET', '127.0.0.1', nodes[0].port, busPort)
  const to = await newcomer.cli('CLUSTER', 'MYID')
  for (const node of nodes) await until('it is known', async () => (await node.cli('CLUSTER', 'NODES')).includes(to))
  await untilClusterIsUp(newcomer)

  const { cache, get } = watchedCache(options, { namespace: 'growing' })
  await get(1)
  await cache.idle()
  const token = '@wrap:growing:token:key:row:1'
  const slot = await newcomer.cli('CLUSTER', 'KEYSLOT', token)
  const isOwner = await Promise.all(nodes.map(async (node) => (await node.cli('KEYS', token)) === token))
  const owner = nodes[isOwner.indexOf(true)]
  await newcomer.cli('CLUSTER', 'SETSLOT', slot, 'IMPORTING', await owner.cli('CLUSTER', 'MYID'))
  await owner.cli('CLUSTER', 'SETSLOT', slot, 'MIGRATING', to)
  await owner.cli('MIGRATE', '127.0.0.1', newcomer.port, token, 0, 5000)
  for (const node of [newcomer, ...nodes]) await node.cli('CLUSTER', 'SETSLOT', slot, 'NODE', to)
  expect(await get(1)).toBe(1)

  await newcomer.cli('SAVE')
  await cache.invalidate('row:1')
  await newcomer.kill()
  await untilClusterIsUp(await newcomer.start())
  const later = watchedCache(options, { namespace: 'growing' })
  await later.hitsResume()
  const { runs } = later.get
  await later.get(1)
  expect(later.get.runs).toBe(runs + 1)
})

test.each(['kill', 'freeze'])('after a node’s %s, no connection or subscription outlives its client', async (fail) => {
  const { nodes, options } = await openCluster()
  const credentialsProvider = streamingCredentials({})
  const server = { ...options, defaults: { credentialsProvider } }
  const { cache, get, hitsResume } = watchedCache(server, { timeout: '300ms', local: true })
  await hitsResume()
  await nodes[0][fail]()
  const healthy = nodes.slice(1)

  const { made } = credentialsProvider
  let id = 0
  await until('it has reconnected again and again', async () => {
    await Promise.all(IDS.map(() => get(id++)))
    // A server lists a connection until it has noticed its end.
    for (const node of healthy) await until('few are open', async () => (await clientsOf(node)).length <= 6)
    return credentialsProvider.made > made + (fail === 'kill' ? 40 : 0)
  })
  await cache.close()
  for (const node of healthy) await until('all are closed', async () => !(await clientsOf(node)).length)
  await until('no subscription is open', () => credentialsProvider.open === 0)
})

test('one node’s URL is answered with the options for a cluster', async () => {
  const { nodes } = await openCluster()
  const { get, errors } = watchedCache(nodes[0].url)
  await Promise.all(IDS.map((id) => get(id)))
  expect(errors).toContainEqual(wrapError('STORE_FAILED', '{ rootNodes: [{ url }] }'))
})

test('a root’s password serves for all nodes, so that this advice works', async () => {
  const { nodes } = await openCluster()
  const [{ port, url }, password] = [nodes[0], 'p@ss/word']
  for (const node of nodes) await node.cli('CONFIG', 'SET', 'requirepass', password)
  const roots = [
    { url: url.replace('//', `//:${encodeURIComponent(password)}@`) },
    { host: '127.0.0.1', port, password },
  ]
  for (const root of roots) {
    const { get, errors } = watchedCache({ rootNodes: [root] }, { local: true })
    for (const id of [...IDS, ...IDS]) await get(id)
    expect([get.runs, errors]).toEqual([IDS.length, []])
  }
})

test('a wrong password is named as the cause', async () => {
  const { options } = await openCluster()
  const { get, errors } = watchedCache({ ...options, defaults: { username: 'nobody', password: 'wrong' } })
  await get(1)
  expect(errors).toEqual([wrapError('STORE_FAILED', 'WRONGPASS')])
})
