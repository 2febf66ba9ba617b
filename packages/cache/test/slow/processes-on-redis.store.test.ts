import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { setTimeout } from 'node:timers/promises'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { MIXES } from '../simulation/application.js'
import { countReuses, findBreaches } from '../simulation/breaches.js'
import { Chance } from '../simulation/chance.js'
import { FAULTS_OF_LEASES } from '../simulation/faults.js'
import { BUILT } from '../simulation/library.js'
import { createMutant } from '../simulation/mutant.js'
import { isFullMatrix } from '../support/matrix.js'
import { forkScript } from '../support/other-process.js'
import { startCluster, startRedis } from '../support/servers.js'

const PLAYED = isFullMatrix ? Object.keys(MIXES) : ['all', 'lists', 'puts', 'cached reads', 'declared']
const ROUNDS = Number(process.env.WRAP_ROUNDS ?? PLAYED.length)
const DURATION = isFullMatrix ? 1500 : 500

let redis
let cluster
let children
beforeAll(async () => {
  const forks = [0, 1, 2].map(() => forkScript('play-on-redis.ts'))
  ;[redis, cluster, ...children] = await Promise.all([startRedis(), startCluster(), ...forks])
})
afterAll(async () => {
  for (const child of children) child.kill('SIGKILL')
  await Promise.all([redis.dispose(), cluster.dispose()])
})

const deleteSome = async (node, chance, prefix) =>
  node.cli('DEL', chance.pick((await node.cli('KEYS', `${prefix}:*`)).split('\n')))
const loseJournal = (node, _, prefix) => node.cli('-c', 'DEL', `${prefix}:token:journal`)
const forgetScript = (node) => node.cli('SCRIPT', 'FLUSH')
const cutConnections = (node) => node.cli('CLIENT', 'KILL', 'TYPE', 'normal')
const flush = (node) => node.cli('FLUSHALL')
const restart = (node) => node.kill().then(() => node.start())
async function stopProcess(_, chance) {
  const child = chance.pick(children)
  child.kill('SIGSTOP')
  await setTimeout(chance.random() * 100)
  child.kill('SIGCONT')
}
async function stopRedis(node, chance) {
  node.freeze()
  await setTimeout(chance.random() * 100)
  node.thaw()
}
const LOSSES = [deleteSome, deleteSome, deleteSome, loseJournal, forgetScript]
const PAUSES = [stopProcess, stopProcess, stopRedis]

/** Each is its servers, the kind of each process with its way to them, and what upsets them besides cut connections. */
const FLEETS = {
  'one server': () => [[redis], Array(3).fill(['redis', redis.url])],
  'a cluster': () => [cluster.nodes, Array(3).fill(['redis', cluster.options])],
  'one server, with strict tiers': () => [[redis], ['strict', 'strict', 'redis'].map((kind) => [kind, redis.url])],
  'a cluster, with strict tiers': () => [
    cluster.nodes,
    ['strict', 'strict', 'redis'].map((kind) => [kind, cluster.options]),
  ],
  'one server, with leased tiers': () => [
    [redis],
    Array(3).fill(['leased', redis.url]),
    [...LOSSES, ...LOSSES, ...PAUSES, flush, restart],
  ],
  'a cluster, with leased tiers': () => [
    cluster.nodes,
    Array(3).fill(['leased', cluster.options]),
    [...LOSSES, ...PAUSES, flush],
  ],
  // A writer with no lease of its own relies on the record in Redis.
  'one server, with one leased tier': () => [
    [redis],
    ['leased', 'strict', 'redis'].map((kind) => [kind, redis.url]),
    PAUSES,
  ],
  'a Keyv': () => [[redis], Array(3).fill(['keyv', redis.url])],
}

/** Upsets the servers and the processes, until those are done. */
async function disturb(nodes, upsets, namespace, chance, isOver) {
  while (!isOver()) {
    await setTimeout(chance.random() * 60)
    await (chance.chance(0.05) ? cutConnections : chance.pick(upsets))(chance.pick(nodes), chance, `@wrap:${namespace}`)
  }
}

/** The seed decides what each process does. When it happens is up to the machine. */
async function playRound(folder, fleet, seed, mix) {
  const chance = new Chance(seed)
  const [nodes, members, upsets = LOSSES] = FLEETS[fleet]()
  const options = {
    ttl: chance.pick([60, 1000, undefined]),
    outerTtl: chance.pick([300, 3_600_000]),
    staleWhileRevalidate: chance.pick([0, 300]),
    staleIfError: chance.pick([0, 300]),
    staleIfSlow: chance.pick([undefined, 15]),
    retryAfter: chance.pick([0, 50]),
    maxWait: chance.pick([50, 500]),
  }
  const [namespace, epoch] = [randomUUID(), `${process.hrtime.bigint()}`]
  const common = { folder, namespace, mix, options, epoch, duration: DURATION }

  let reports
  const playing = Promise.all(
    members.map(async ([kind, server], index) => {
      const child = children[index]
      child.send({ ...common, kind, server, seed: seed * 10 + index })
      const [report] = await once(child, 'message')
      return report
    }),
  ).then((all) => {
    reports = all
  })
  await Promise.all([playing, disturb(nodes, upsets, namespace, chance, () => reports)])

  const logs = reports.map(({ log }) => log)
  const breaches = findBreaches(logs)
  return { logs, stats: reports.map(({ stats }) => stats), breaches: breaches.map((breach) => ({ seed, ...breach })) }
}

test.each(Object.keys(FLEETS))(
  'the promise holds for three processes on %s',
  { timeout: ROUNDS * 30_000 },
  async (fleet) => {
    const totals = {}
    for (let seed = 1; seed <= ROUNDS; seed++) {
      const { logs, stats, breaches } = await playRound(BUILT, fleet, seed, PLAYED[seed % PLAYED.length])
      expect(breaches).toEqual([])
      for (const [name, count] of stats.flatMap(Object.entries)) totals[name] = (totals[name] ?? 0) + count
      countReuses(logs, totals)
    }
    for (const name of ['hits', 'invalidations', 'item', 'items', 'list', 'cart'])
      expect(totals[name], name).toBeGreaterThan(0)
  },
)

test('real processes catch a version that does not wait for a lease', async () => {
  const [mix, ...fault] = FAULTS_OF_LEASES['does not wait for a lease']
  const folder = createMutant(...fault)
  let breaches = []
  for (let seed = 1; seed <= 150 && !breaches.length; seed++)
    ({ breaches } = await playRound(folder, 'one server, with leased tiers', seed, mix))
  expect(breaches).not.toEqual([])
})
