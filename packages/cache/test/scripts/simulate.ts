import { inspect, parseArgs } from 'node:util'
import { onKeyv, onRedis } from '../simulation/fleets.js'
import { playHistories } from '../simulation/history.js'
import { BUILT, libraryIn } from '../simulation/library.js'
import { startCluster, startRedis } from '../support/servers.js'

// Plays more histories than the tests do, or one again: `pnpm simulate --on redis --first 4711 --histories 1`.
const { values } = parseArgs({
  options: {
    histories: { type: 'string', default: '100000' },
    first: { type: 'string', default: '1' },
    on: { type: 'string' },
    mix: { type: 'string' },
    tiers: { type: 'string' },
  },
})
const SHARES = values.on ? { [values.on]: 1 } : { keyv: 0.85, redis: 0.13, cluster: 0.02 }
const SERVERS = { keyv: () => {}, redis: startRedis, cluster: startCluster }
const library = libraryIn(BUILT)

for (const [name, share] of Object.entries(SHARES)) {
  const server = await SERVERS[name]()
  const fleet = server ? onRedis(library, server, values.tiers?.split(',')) : onKeyv(library)
  const [count, started] = [Math.round(share * values.histories), performance.now()]
  const { breaches, totals } = await playHistories(fleet, count, {
    first: Number(values.first),
    ...(values.mix && { mix: values.mix }),
  })
  await server?.dispose()
  console.log(`${name}, in ${Math.round((performance.now() - started) / 1000)} s:`, JSON.stringify(totals))
  if (!breaches.length) continue
  console.error(inspect(breaches[0], { depth: null }))
  process.exitCode = 1
}
