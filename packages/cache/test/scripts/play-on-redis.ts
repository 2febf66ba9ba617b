import { setTimeout } from 'node:timers/promises'
import { createKeyv } from '@keyv/redis'
import { MIXES, startApplication } from '../simulation/application.js'
import { Chance } from '../simulation/chance.js'
import { libraryIn } from '../simulation/library.js'

/** One process of the simulation's application, in real time. All processes of a machine share the monotonic clock. */
async function play({ folder, server, kind, namespace, seed, mix, options, epoch, duration }) {
  const library = libraryIn(folder)
  const store = kind === 'keyv' ? createKeyv(server) : undefined
  const cache = store
    ? library.createCache({ namespace, store })
    : library.createRedisCache(server, {
        namespace,
        local: { strict: { strict: true }, leased: { lease: 30 } }[kind] ?? false,
      })
  const moment = () => Number(process.hrtime.bigint() - BigInt(epoch)) / 1e6
  const world = Object.assign(new Chance(seed), { moment, sleep: setTimeout })
  const { step, log, isLoading } = startApplication(library, cache, world, {
    name: kind + seed,
    mix: MIXES[mix],
    options,
  })

  const steps = []
  for (const end = moment() + duration; moment() < end; await setTimeout(world.random() * 30)) steps.push(step())
  await Promise.all(steps)
  while (isLoading()) await setTimeout(10)
  await cache.close()
  await store?.disconnect()
  return { log, stats: cache.stats() }
}

process.on('message', async (settings) => process.send(await play(settings)))
process.send('ready')
