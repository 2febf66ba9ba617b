import { describe, expect, onTestFinished, test } from 'vitest'
import * as faults from '../simulation/faults.js'
import { onKeyv, onRedis } from '../simulation/fleets.js'
import { playHistories } from '../simulation/history.js'
import { libraryIn } from '../simulation/library.js'
import { createMutant } from '../simulation/mutant.js'
import { isFullMatrix } from '../support/matrix.js'
import { startOneNodeCluster, startRedis } from '../support/servers.js'

describe.each([
  ['on a Keyv or in one process', faults.FAULTS],
  ['on Redis', faults.FAULTS_ON_REDIS, startRedis, ['none', 'strict']],
  ['with strict tiers', faults.FAULTS_OF_STRICT_TIERS, startRedis, ['strict']],
  ['with leased tiers', faults.FAULTS_OF_LEASES, startRedis, ['leased', 'leased', 'none']],
  ['with hash slots', faults.FAULTS_WITH_SLOTS, startOneNodeCluster, ['none', 'none', 'strict']],
])('%s, the simulation catches a version that', (setting, versions, start, tiers) => {
  test.for(Object.entries(versions))('%s', async ([, [mix, sound, faulty, settings]], { skip }) => {
    const library = libraryIn(createMutant(sound, faulty))
    skip(setting.includes('slots') && !isFullMatrix, 'its snippet is there, and it takes long to show')
    const server = await start?.()
    onTestFinished(() => server?.dispose())
    const fleet = server ? onRedis(library, server, tiers) : onKeyv(library)
    expect((await playHistories(fleet, 10_000, { mix, ...settings })).breaches).not.toEqual([])
  })
})
