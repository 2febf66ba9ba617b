import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import * as faults from '../simulation/faults.js'
import { onKeyv, onRedis } from '../simulation/fleets.js'
import { playHistories } from '../simulation/history.js'
import { libraryIn } from '../simulation/library.js'
import { createMutant } from '../simulation/mutant.js'
import { isFullMatrix } from '../support/matrix.js'
import { startOneNodeCluster, startRedis } from '../support/servers.js'

let redis
let slots
beforeAll(async () => {
  ;[redis, slots] = await Promise.all([startRedis(), startOneNodeCluster()])
})
afterAll(() => Promise.all([redis.dispose(), slots.dispose()]))

describe.each([
  ['on a Keyv or in one process', faults.FAULTS, onKeyv],
  ['on Redis', faults.FAULTS_ON_REDIS, (library) => onRedis([library], redis, ['none', 'ordinary'])],
  ['with strict tiers', faults.FAULTS_OF_STRICT_TIERS, (library) => onRedis([library], redis, ['strict'])],
  ['with leased tiers', faults.FAULTS_OF_LEASES, (library) => onRedis([library], redis, ['leased', 'leased', 'none'])],
  ['with hash slots', faults.FAULTS_WITH_SLOTS, (library) => onRedis([library], slots, ['strict'])],
  [
    'with leases and hash slots',
    faults.FAULTS_OF_LEASES_WITH_SLOTS,
    (library) => onRedis([library], slots, ['leased']),
  ],
])('%s, the simulation catches a version that', (setting, versions, fleetOf) => {
  test.for(Object.entries(versions))('%s', async ([, [mix, sound, faulty, settings]], { skip }) => {
    const folder = createMutant(sound, faulty)
    skip(setting.includes('slots') && !isFullMatrix, 'it is still anchored, and takes long to show')
    const { breaches } = await playHistories(fleetOf(libraryIn(folder)), 10_000, { mix, ...settings })
    expect(breaches).not.toEqual([])
  })
})
