import { setTimeout } from 'node:timers/promises'
import type { Contender } from '../cases/case.js'
import type { RedisProbe } from './redis-probe.js'

/**
 * Throws unless the hits of `readAll` come from where the case says: all from Redis, or with a local tier none. A strict
 * or leased tier reads the journal, which takes far fewer reads than the entries would, and a strict one has to.
 */
export async function checkSource(
  { variant }: Contender,
  probe: RedisProbe,
  entries: number,
  readAll: () => Promise<unknown>,
): Promise<void> {
  if (!variant || variant === 'keyv') {
    if ((await probe.readsDuring(readAll)) < entries) throw new Error('some hits did not reach Redis')
    return
  }
  const mostReads = variant === 'strict' || variant === 'leased' ? entries / 2 : 0
  // A tier fills from reads, once it can hear of invalidations.
  for (let attempt = 0; (await probe.readsDuring(readAll)) > mostReads; attempt++) {
    if (attempt === 20) throw new Error(`some hits did not come from the ${variant} tier`)
    await setTimeout(50)
  }
  if (variant === 'strict' && (await probe.commandsDuring(readAll)) === 0)
    throw new Error('its hits asked Redis nothing')
}
