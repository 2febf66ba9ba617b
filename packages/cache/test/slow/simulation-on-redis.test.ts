import { describe, expect, onTestFinished, test } from 'vitest'
import { onRedis } from '../simulation/fleets.js'
import { playHistories, playHistory, scaled } from '../simulation/history.js'
import { BUILT, libraryIn } from '../simulation/library.js'
import { startCluster, startRedis } from '../support/servers.js'

describe.each([
  ['one server', startRedis, scaled(80)],
  ['a cluster', startCluster, scaled(25)],
])('on %s', (_, start, count) => {
  test(`the invalidation promise holds in ${count} histories, which their seeds repeat`, async () => {
    const server = await start()
    onTestFinished(() => server.dispose())
    const fleet = onRedis(libraryIn(BUILT), server)
    const { breaches, totals } = await playHistories(fleet, count)
    expect(breaches).toEqual([])
    for (const name of ['hits', 'invalidations', 'item']) expect(totals[name], name).toBeGreaterThan(count)
    for (const name of ['stale', 'errors', 'items', 'list', 'cart']) expect(totals[name], name).toBeGreaterThan(0)
    expect(await playHistory(fleet, 1)).toEqual(await playHistory(fleet, 1))
  })
})
