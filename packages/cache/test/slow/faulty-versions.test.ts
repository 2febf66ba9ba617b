import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { FAULTS, FAULTS_OF_STRICT_TIERS, FAULTS_ON_REDIS } from '../simulation/faults.js'
import { onKeyv, onRedis } from '../simulation/fleets.js'
import { playHistories } from '../simulation/history.js'
import { libraryIn } from '../simulation/library.js'
import { createMutant } from '../simulation/mutant.js'
import { startRedis } from '../support/servers.js'

let redis
beforeAll(async () => {
  redis = await startRedis()
})
afterAll(() => redis.dispose())

describe.each([
  ['on a Keyv or in one process', FAULTS, onKeyv],
  ['on Redis', FAULTS_ON_REDIS, (library) => onRedis([library], redis)],
  ['with strict tiers', FAULTS_OF_STRICT_TIERS, (library) => onRedis([library], redis, ['strict'])],
])('%s, the simulation catches a version that', (_, faults, fleetOf) => {
  test.each(Object.entries(faults))('%s', async (_, [mix, sound, faulty, flaws]) => {
    const { breaches } = await playHistories(fleetOf(libraryIn(createMutant(sound, faulty)), flaws), 10_000, { mix })
    expect(breaches).not.toEqual([])
  })
})
