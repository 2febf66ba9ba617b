import { isFullMatrix } from '../support/matrix.js'
import { MIXES, startApplication } from './application.js'
import { countReuses, findBreaches } from './breaches.js'
import { World } from './world.js'

const STEPS = 40
const DURATION = 500

/**
 * Plays one random history of calls and invalidations.
 *
 * @param fleet One of `fleets.ts`.
 * @param only The name of the mix to play, if not any.
 * @returns The caches' stats, their logs, and each breach of the invalidation promise.
 */
export async function playHistory(fleet, seed, only) {
  const world = new World(seed)
  const options = {
    ttl: world.pick([10, 10, 60, undefined]),
    outerTtl: world.pick([60, 3_600_000, undefined]),
    staleWhileRevalidate: world.pick([0, 300, 300]),
    staleIfError: world.pick([0, 300]),
    staleIfSlow: world.pick([undefined, 15]),
    retryAfter: world.pick([0, 50]),
    maxWait: world.pick([15, 500]),
  }
  const { members, disturb, end } = await fleet(world)
  const hasRelease = members.some(({ library }) => !library.currentLoad)
  const mix = MIXES[only] ?? world.pick(Object.values(MIXES).filter(({ isNew }) => !isNew || !hasRelease))
  const processes = members.map(({ library, open, grace = 0 }, name) => {
    const skew = world.chance(0.15) ? world.pick([45_000, -45_000, 4e6]) : world.pick([0, 5, -5, 40, -40])
    const cache = open()
    return { name, skew, grace, cache, ...startApplication(library, cache, world, { name, mix, options }) }
  })

  const steps = []
  let finished = 0
  const someTime = () => world.random() * DURATION
  for (let count = 0; count < STEPS; count++) {
    const process = world.pick(processes)
    world.after(someTime(), () => steps.push(process.step().finally(() => finished++)), process)
    if (disturb && world.chance(0.05)) world.outside(someTime(), disturb)
    if (world.chance(0.02)) world.outside(someTime(), () => world.freeze(process, someTime() / 5, world.chance(0.5)))
  }
  // Background refreshes are left to end too, or their loads would stay open in the next history.
  const isOver = () => finished === STEPS && !processes.some(({ isLoading }) => isLoading())
  await world.run(() => isOver() || world.time > 60_000).finally(end)
  if (finished < STEPS) throw new Error(`A call of history ${seed} never ended`)
  await Promise.all(steps)

  const logs = processes.map(({ log }) => log)
  return {
    stats: processes.map(({ cache }) => cache.stats()),
    logs,
    breaches: findBreaches(logs, (name) => processes[name].grace).map((breach) => ({ seed, ...breach })),
  }
}

/**
 * Plays histories until one has a breach.
 *
 * @returns Its `breaches`, and `totals` of the stats and of what was served, since a cache that served nothing would keep
 * the promise too.
 */
export async function playHistories(fleet, count, { first = 1, mix } = {}) {
  const totals = { histories: 0 }
  for (let seed = first; seed < first + count; seed++) {
    const { stats, logs, breaches } = await playHistory(fleet, seed, mix)
    totals.histories++
    if (breaches.length) return { breaches, totals }
    for (const [name, count] of stats.flatMap(Object.entries)) totals[name] = (totals[name] ?? 0) + count
    countReuses(logs, totals)
  }
  return { breaches: [], totals }
}

/** How many histories a test plays: those that it asks for, or ten times as many in the full matrix. */
export const scaled = (count) => (isFullMatrix ? 10 * count : count)
