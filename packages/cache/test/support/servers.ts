import { execFile, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { connect, createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { promisify } from 'node:util'

export const isRedisInstalled = !spawnSync('redis-server', ['--version']).error
/** In CI a missing server is no reason to skip: the tests run, and fail. */
export const skipRedis = !isRedisInstalled && !process.env.CI

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await promisify(server.close.bind(server))()
  return port
}

/** Waits for something that a server does in its own time. */
export async function until(what, check) {
  for (let attempt = 0; attempt < 1000; attempt++) {
    if (await check()) return
    await setTimeout(20)
  }
  throw new Error(`Gave up waiting until ${what}`)
}

/** Whether a server on the port answers, and has finished loading its data. */
function answers(port) {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => socket.write('PING\r\n'))
    socket.on('data', (reply) => resolve(socket.destroy() && !`${reply}`.includes('LOADING')))
    socket.on('error', () => resolve(false))
  })
}

/** A `redis-server` of the caller's own, on a free loopback port. It keeps its port and its files until `dispose`. */
export async function createRedis(...args) {
  const port = await freePort()
  const directory = mkdtempSync(join(tmpdir(), 'wrap-redis-'))
  const settings = ['--port', `${port}`, '--bind', '127.0.0.1', '--dir', directory, '--save', '']
  let child
  const killAtExit = () => child?.kill('SIGKILL')
  process.on('exit', killAtExit)

  const redis = {
    port,
    directory,
    url: `redis://127.0.0.1:${port}`,
    /** @param before Arguments that must come first, such as a configuration file. */
    async start(...before) {
      child = spawn('redis-server', [...before, ...settings, ...args], { stdio: 'ignore' })
      await once(child, 'spawn')
      await until('Redis has started', () => answers(port))
      return redis
    },
    async kill() {
      if (child?.kill('SIGKILL')) await once(child, 'exit')
      child = undefined
    },
    freeze: () => child.kill('SIGSTOP'),
    thaw: () => child.kill('SIGCONT'),
    async cli(...command) {
      const { stdout } = await promisify(execFile)('redis-cli', ['-p', `${port}`, ...command.map(String)], {
        maxBuffer: 1e8,
      })
      return stdout.trim()
    },
    async dispose() {
      await redis.kill()
      process.off('exit', killAtExit)
      rmSync(directory, { recursive: true, force: true })
    },
  }
  return redis
}

export async function startRedis(...args) {
  return (await createRedis(...args)).start()
}

export async function startClusterNode(...args) {
  return startRedis('--cluster-enabled', 'yes', '--cluster-port', `${await freePort()}`, ...args)
}

export function untilClusterIsUp(node) {
  return until('the cluster is up', async () => (await node.cli('CLUSTER', 'INFO')).includes('cluster_state:ok'))
}

/** One endpoint in front of hash slots, as several managed services are. */
export async function startOneNodeCluster() {
  const node = await startClusterNode()
  await node.cli('CLUSTER', 'ADDSLOTSRANGE', 0, 16_383)
  await untilClusterIsUp(node)
  return node
}

/** Three masters that share the slots. */
export async function startCluster() {
  const nodes = [await startClusterNode(), await startClusterNode(), await startClusterNode()]
  await nodes[0].cli('--cluster', 'create', ...nodes.map(({ port }) => `127.0.0.1:${port}`), '--cluster-yes')
  for (const node of nodes) await untilClusterIsUp(node)
  return {
    nodes,
    options: { rootNodes: nodes.map(({ url }) => ({ url })) },
    dispose: () => Promise.all(nodes.map((node) => node.dispose())),
  }
}

/** A sentinel that watches a master by the name `main`, and that alone starts no failover. */
export async function startSentinel(master) {
  const sentinel = await createRedis('--sentinel')
  const configuration = join(sentinel.directory, 'sentinel.conf')
  writeFileSync(configuration, `sentinel monitor main 127.0.0.1 ${master.port} 2\n`)
  return sentinel.start(configuration)
}

/** The data commands that a server ran meanwhile, and how often. */
export async function commandsDuring(redis, act) {
  await redis.cli('CONFIG', 'RESETSTAT')
  await act()
  const stats = [...(await redis.cli('INFO', 'commandstats')).matchAll(/cmdstat_(\w+):calls=(\d+)/g)]
  return Object.fromEntries(stats.filter(([, name]) => name !== 'ping').map(([, name, calls]) => [name, Number(calls)]))
}
