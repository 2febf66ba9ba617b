import Keyv from 'keyv'
import { Network } from './network.js'
import { unreliableStore } from './unreliable-store.js'

// A fleet is a function from a world to the `members` that play in it, a way to `disturb` them, and what to do at the `end`.
// A member has a `library`, and makes its cache with `open`.

/** Three caches over one unreliable Keyv, or now and then one cache in its process. */
export const onKeyv = (library) => (world) => {
  const { isInProcess, ...flaws } = world.choose({
    isInProcess: [true, false, false, false, false, false],
    faultRate: [0, 0, 0.02, 0.08, 0.2],
    slowRate: [0, 0, 0.1, 0.2],
    journalDelay: [0, 0, 0, 150],
    refusesInvalidations: [false, false, false, false, false, true],
  })
  if (isInProcess) return { members: [{ library, open: () => library.createCache({ maxSize: world.pick([2, 100]) }) }] }

  const records = new Map()
  const timeout = flaws.slowRate || flaws.journalDelay ? 1000 : 60
  const open = () => library.createCache({ store: new Keyv(unreliableStore(world, records, flaws)), timeout })
  return {
    members: Array(3).fill({ library, open }),
    disturb() {
      for (const key of records.keys()) if (key.endsWith(':journal')) records.delete(key)
    },
  }
}

const JOURNAL = '@wrap:default:token:journal'
const TIERS = { none: false, strict: { strict: true } }

/**
 * Three caches on a real server or cluster, which nothing else may use meanwhile.
 *
 * @param library The exports of `@wrap/cache` and `@wrap/cache/redis`.
 * @param tiers The names of the tiers that each process may have.
 */
export const onRedis =
  (library, server, tiers = [...Object.keys(TIERS), 'leased', 'leased']) =>
  async (world) => {
    const ports = (server.nodes ?? [server]).map(({ port }) => port)
    const { timeout, isUniform, leases, ...flaws } = world.choose({
      timeout: [60, 1000, 1000],
      isUniform: [true, false],
      leases: [[5], [20], [80], [5, 20, 80], [5, 80]],
      latency: [0.5, 4, 4, 12],
      slowRate: [0, 0.01, 0.05, 0.15],
      // Scripts with these steps are held up, which widens the races that are hardest to hit.
      slowSteps: [[], [], [], ['token', 'commit'], ['tell'], ['token', 'tell'], ['finish'], ['lacks']],
      cutRate: [0, 0, 0, 0.003, 0.02],
    })
    const network = new Network(world, ports, flaws)
    await network.onServers('FLUSHALL')
    await network.forgetScripts()

    const chosen = isUniform ? Array(3).fill(world.pick(tiers)) : [0, 1, 2].map(() => world.pick(tiers))
    const members = chosen.map((tier) => {
      const local = tier === 'leased' ? { lease: world.pick(leases) } : TIERS[tier]
      const open = () => library.createRedisCache(server.options ?? server.url, { timeout, local })
      return { library, open }
    })

    async function evict() {
      const keys = (await network.onServers('KEYS', '*')).sort()
      for (const _ of keys.slice(0, 3)) await network.onServers('DEL', world.pick(keys))
    }
    const losses = [
      evict,
      evict,
      () => network.onServers('DEL', JOURNAL),
      () => network.forgetScripts(),
      () => network.onServers('FLUSHALL'),
    ]
    // Once the record of a lease is lost, only a writer with that lease of its own is sure to wait.
    const mayLose = (isUniform && leases.length === 1) || !chosen.includes('leased')
    return { members, disturb: mayLose && (() => world.pick(losses)()), end: () => network.end() }
  }
