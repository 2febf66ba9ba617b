import * as library from '@wrap/cache'
import { expect, test } from 'vitest'
import { onKeyv } from './simulation/fleets.js'
import { playHistories, scaled } from './simulation/history.js'

/** For each Keyv major. */
const HISTORIES = Number(process.env.WRAP_HISTORIES ?? scaled(500))

test(`the invalidation promise holds in ${HISTORIES} histories on an unreliable store`, { timeout: 0 }, async () => {
  const { breaches, totals } = await playHistories(onKeyv(library), HISTORIES)
  expect(breaches).toEqual([])
  for (const name of ['hits', 'stale', 'invalidations', 'errors', 'item', 'list', 'cart'])
    expect(totals[name], name).toBeGreaterThan(HISTORIES / 2)
  for (const name of ['page', 'items', 'save', 'set']) expect(totals[name], name).toBeGreaterThan(HISTORIES / 50)
})
