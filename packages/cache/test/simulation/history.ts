import Keyv from 'keyv'
import { unreliableStore } from './unreliable-store.js'
import { World } from './world.js'

const STEPS = 40
const namesOf = (id) => [`item:${id}`, `group-${id % 2}`, 'all']

/**
 * Plays one random history of calls and invalidations on three caches over one store.
 *
 * @param library The exports of `@wrap/cache`, or of a changed copy.
 * @returns The caches' stats, and each breach of the invalidation promise.
 */
export async function playHistory({ Cache, createCache }, seed) {
  const world = new World(seed)
  const records = new Map()
  const faultRate = world.pick([0, 0.02, 0.08, 0.2])
  const options = {
    key: 'item:{0}',
    tags: (id) => [namesOf(id)[1]],
    ttl: world.pick([10, 10, 60, undefined]),
    staleWhileRevalidate: world.pick([0, 300, 300]),
    staleIfError: world.pick([0, 300]),
    maxWait: world.pick([15, 500]),
  }
  const calls = []
  const invalidations = new Map()

  function startProcess() {
    const process = { skew: world.chance(0.15) ? world.pick([45_000, -45_000, 4e6]) : world.pick([0, 5, -5, 40, -40]) }
    const cache = createCache({ store: new Keyv(unreliableStore(world, records, faultRate)), timeout: 60 })
    cache.on('error', () => {})
    // Each rebuild also invalidates a tag of its own, by which its confirmation is recognised.
    cache.on('invalidate', ({ tags }) => Object.assign(invalidations.get(tags[1]) ?? {}, { confirmed: world.moment() }))

    async function load(id, onSettled) {
      const result = { id, began: world.moment() }
      await world.sleep(world.random() * 40)
      onSettled?.(result)
      if (world.chance(0.15)) throw new RangeError('load failed')
      return result
    }
    class Service {
      @Cache({ ...options, cache }) get(id) {
        return load(id)
      }
      @Cache({ ...options, cache, invalidatesTags: (id, step) => [namesOf(id)[1], step] }) rebuild(id, step) {
        return load(id, ({ began }) =>
          invalidations.set(step, { name: namesOf(id)[1], began: world.moment(), spares: began, process }),
        )
      }
    }
    return Object.assign(process, { cache, service: new Service() })
  }

  async function call(process, method, id, step) {
    const started = world.moment()
    try {
      calls.push({ id, started, process, result: await process.service[method](id, step) })
    } catch (error) {
      if (!(error instanceof RangeError)) throw error
    }
  }

  async function invalidate(process, way, id, step) {
    const invalidation = { name: namesOf(id)[way], began: world.moment(), process }
    invalidations.set(step, invalidation)
    try {
      await process.cache[['invalidate', 'invalidateTag', 'clear'][way]](invalidation.name)
      invalidation.confirmed = world.moment()
    } catch {
      invalidation.failed = world.moment()
    }
  }

  const processes = [startProcess(), startProcess(), startProcess()]
  const steps = []
  let finished = 0
  for (let count = 0; count < STEPS; count++) {
    const [process, id, step] = [world.pick(processes), world.pick([0, 0, 1, 2]), `step ${count}`]
    const act = world.chance(0.15)
      ? () => invalidate(process, world.pick([0, 0, 1, 1, 2]), id, step)
      : () => call(process, world.chance(0.1) ? 'rebuild' : 'get', id, step)
    world.after(world.random() * 500, () => steps.push(act().finally(() => finished++)), process)
  }
  await world.run(() => finished === STEPS || world.time > 60_000)
  if (finished < STEPS) throw new Error(`A call of history ${seed} never ended`)
  await Promise.all(steps)

  const breaches = calls.filter(
    ({ id, started, process, result }) =>
      result.id !== id ||
      [...invalidations.values()].some((invalidation) => {
        // One that failed still binds the process that made it.
        const binding = invalidation.confirmed ?? (invalidation.process === process ? invalidation.failed : undefined)
        const covers = namesOf(id).includes(invalidation.name) && result.began !== invalidation.spares
        return covers && binding < started && result.began < invalidation.began
      }),
  )
  return {
    stats: processes.map(({ cache }) => cache.stats()),
    breaches: breaches.map(({ id, started, result }) => ({ seed, id, started, result })),
  }
}
