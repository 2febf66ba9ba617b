import type { Lifetimes } from '../engine/backend.js'
import type { RemoteReading } from '../remote/entry-reader.js'
import { wasCutShort } from '../remote/record.js'
import { expiryOf, HOUR, lifetimeOf, MARGIN, MONTH, storeTtl } from '../remote/token.js'

// A Keyv cannot give a token more time, so one that would end too soon for a load has to be replaced.

/** What to do with a token that will not outlive the entry about to be loaded. Replacing it kills the entries under it. */
export type IfShort = 'keep' | 'replace if cheap' | 'replace if it ends soon' | 'replace'

/** With this much time left, a token is replaced only if that is cheap. A month more is enough for any entry. */
const TIME_ENOUGH = { 'replace if cheap': -Infinity, 'replace if it ends soon': HOUR, replace: MONTH }

/**
 * Whether to replace a token. That is cheap if its entries are brief or nearly over, but not if it was just made for
 * other, shorter-lived entries.
 */
export function isOutgrown(token: string, request: Lifetimes, ifShort: IfShort): boolean {
  if (ifShort === 'keep') return false
  const lifetime = lifetimeOf(token)
  const needed = storeTtl(request.lifetime) + request.loadTime
  const left = expiryOf(token) - Date.now()
  const isCheap = lifetime >= needed || lifetime <= 4 * MARGIN
  return needed > left && (isCheap || left < TIME_ENOUGH[ifShort])
}

export function whatIfShort({ entry, record, expected }: RemoteReading, { servesStale }: Lifetimes): IfShort {
  // New tokens would kill the stale entry that is being served meanwhile.
  if (entry && servesStale) return 'keep'
  if (wasCutShort(record?.reply)) return 'replace'
  // An entry with dependencies stands under tokens that were made for others, and their own loads keep them short.
  return expected.size ? 'replace if it ends soon' : 'replace if cheap'
}
