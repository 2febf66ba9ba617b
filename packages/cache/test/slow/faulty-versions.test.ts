import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import * as faults from '../simulation/faults.js'
import { onKeyv, onRedis } from '../simulation/fleets.js'
import { playHistories } from '../simulation/history.js'
import { libraryIn } from '../simulation/library.js'
import { createMutant } from '../simulation/mutant.js'
import { startCluster, startRedis } from '../support/servers.js'

let redis
let cluster
beforeAll(async () => {
  ;[redis, cluster] = await Promise.all([startRedis(), startCluster()])
})
afterAll(() => Promise.all([redis.dispose(), cluster.dispose()]))

describe.each([
  ['on a Keyv or in one process', faults.FAULTS, onKeyv],
  ['on Redis', faults.FAULTS_ON_REDIS, (library) => onRedis([library], redis, ['none', 'ordinary'])],
  ['on a cluster', faults.FAULTS_ON_A_CLUSTER, (library) => onRedis([library], cluster, ['none', 'strict'])],
  ['with strict tiers', faults.FAULTS_OF_STRICT_TIERS, (library) => onRedis([library], redis, ['strict'])],
  ['with leased tiers', faults.FAULTS_OF_LEASES, (library) => onRedis([library], redis, ['leased', 'leased', 'none'])],
  [
    'with leased tiers on a cluster',
    faults.FAULTS_OF_LEASES_ON_A_CLUSTER,
    (library) => onRedis([library], cluster, ['leased']),
  ],
])('%s, the simulation catches a version that', (_, versions, fleetOf) => {
  test.each(Object.entries(versions))('%s', async (_, [mix, sound, faulty, settings]) => {
    const { breaches } = await playHistories(fleetOf(libraryIn(createMutant(sound, faulty))), 10_000, {
      mix,
      ...settings,
    })
    expect(breaches).not.toEqual([])
  })
})
