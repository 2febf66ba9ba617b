import { describe, expect, test } from 'vitest'
import { compareAtRandom } from './random/compare.js'
import { isFullMatrix, skipPostgres, usePostgres } from './support/database.js'

describe.skipIf(skipPostgres)('random queries between random writes', () => {
  const createDatabase = usePostgres('-c', 'jit=off')
  const reads = isFullMatrix ? 50_000 : 2000
  const seed = Number(process.env.SEED ?? 1)

  test(`none of ${reads} reads is stale, and most are hits`, { timeout: 1_200_000 }, async () => {
    const outcome = await compareAtRandom(createDatabase, { seed, reads })
    if (isFullMatrix) console.log(outcome)
    expect(outcome).toMatchObject({ reads, stale: undefined, warnings: [] })
    expect(outcome.hits).toBeGreaterThan(reads / 2)
  })
})
