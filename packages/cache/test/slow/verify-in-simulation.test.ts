import { expect, test } from 'vitest'
import { playCheckedHistory } from '../simulation/checked-history.js'
import { scaled } from '../simulation/history.js'

const HISTORIES = Number(process.env.WRAP_HISTORIES ?? scaled(200)) / 4
/** An invalidation that another process takes longer over leaves a stale entry, and that is rightly reported. */
const GRACE = 250

test(`where every write invalidates in time, verify reports nothing in ${HISTORIES} histories`, {
  timeout: 0,
}, async () => {
  let [inTime, checks] = [0, 0]
  for (let seed = 1; seed <= HISTORIES; seed++) {
    const outcome = await playCheckedHistory(seed, false)
    if (outcome.slowestInvalidation >= GRACE) continue
    expect(outcome.mismatches, `seed ${seed}`).toEqual([])
    inTime++
    checks += outcome.checks
  }
  expect(inTime).toBeGreaterThan(HISTORIES / 2)
  expect(checks).toBeGreaterThan(5 * inTime)
})

test('where writes forget to, it reports each kind of method', async () => {
  const sources = new Set()
  for (let seed = 1; seed <= 20; seed++)
    for (const { source } of (await playCheckedHistory(seed, true)).mismatches) sources.add(source)
  expect(sources).toEqual(new Set(['Shop.product', 'Shop.rows', 'Shop.list', 'Shop.cart']))
})
