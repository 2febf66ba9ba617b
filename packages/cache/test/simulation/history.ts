import { isFullMatrix } from '../support/matrix.js'
import { MIXES, startApplication } from './application.js'
import { countReuses, findBreaches } from './breaches.js'
import { World } from './world.js'

const STEPS = 40
/** Calls that come just after a write has resolved, since those are the ones that find a breach. */
const MOST_FOLLOW_UPS = 20

/**
 * Plays one random history of calls and invalidations.
 *
 * @param fleet One of `fleets.ts`.
 * @param fixed Settings, of the history or of its fleet, that are not left to the seed.
 * @returns The caches' stats, their logs, and each breach of the invalidation promise.
 */
export async function playHistory(fleet, seed, fixed) {
  const world = new World(seed, fixed)
  const { members, disturb, end } = await fleet(world)
  const { mix, duration, loadTime, lossRate, freezeRate, ...options } = world.choose({
    mix: Object.keys(MIXES),
    duration: [500, 500, 200],
    loadTime: [40, 40, 8],
    lossRate: [0.05, 0.05, 0.2],
    freezeRate: [0, 0.02, 0.15],
    ttl: [10, 60, 3_600_000, undefined],
    outerTtl: [60, 3_600_000, undefined],
    staleWhileRevalidate: [0, 300, 300],
    staleIfError: [0, 300],
    staleIfSlow: [undefined, 15],
    retryAfter: [0, 50],
    maxWait: [15, 500],
    // Each process defines the class anew, so that by default its entries have the tag which ends their sharing.
    scope: ['class', 'class', 'class', 'object'],
  })
  const processes = members.map(({ library, open }, name) => {
    const skew = world.chance(0.15) ? world.pick([45_000, -45_000, 4e6]) : world.pick([0, 5, -5, 40, -40])
    const cache = open()
    return {
      name,
      skew,
      cache,
      ...startApplication(library, cache, world, { name, mix: MIXES[mix] ?? mix, loadTime, options, followUp }),
    }
  })

  const steps = []
  let [planned, finished] = [0, 0]
  function plan(delay, process) {
    planned++
    world.after(delay, () => steps.push(process.step().finally(() => finished++)), process)
  }
  function followUp() {
    for (const process of processes)
      if (planned < STEPS + MOST_FOLLOW_UPS && world.chance(0.5)) plan(world.random() * 2, process)
  }
  const someTime = () => world.random() * duration
  while (planned < STEPS) {
    const process = world.pick(processes)
    plan(someTime(), process)
    if (disturb && world.chance(lossRate)) world.outside(someTime(), disturb)
    if (world.chance(freezeRate))
      world.outside(someTime(), () => world.freeze(process, world.random() * 120, world.chance(0.5)))
  }
  // Background refreshes are left to end too, or their loads would stay open in the next history.
  const isOver = () => finished === planned && !processes.some(({ isLoading }) => isLoading())
  await world.run(() => isOver() || world.time > 60_000).finally(end)
  if (finished < planned) throw new Error(`A call of history ${seed} never ended`)
  await Promise.all(steps)

  const logs = processes.map(({ log }) => log)
  return {
    stats: processes.map(({ cache }) => cache.stats()),
    logs,
    breaches: findBreaches(logs).map((breach) => ({ seed, ...breach })),
  }
}

/**
 * Plays histories until one has a breach.
 *
 * @returns Its `breaches`, and `totals` of the stats and of what was served, since a cache that served nothing would keep
 * the promise too.
 */
export async function playHistories(fleet, count, { first = 1, ...fixed } = {}) {
  const totals = { histories: 0 }
  for (let seed = first; seed < first + count; seed++) {
    const { stats, logs, breaches } = await playHistory(fleet, seed, fixed)
    totals.histories++
    if (breaches.length) return { breaches, totals }
    for (const [name, count] of stats.flatMap(Object.entries)) totals[name] = (totals[name] ?? 0) + count
    countReuses(logs, totals)
  }
  return { breaches: [], totals }
}

/** How many histories a test plays: those that it asks for, or ten times as many in the full matrix. */
export const scaled = (count) => (isFullMatrix ? 10 * count : count)
