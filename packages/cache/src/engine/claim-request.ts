import { tokensOfInvalidation } from '../keys/key.js'
import type { ClaimRequest } from './backend.js'
import { type Call, type Lookup, runsAlone } from './lookup.js'
import { sharesLoads, staleTimeOf } from './policy.js'
import type { EngineState } from './state.js'
import { NOTHING, valueFor } from './take.js'

/** Stands in for a `ttl` that is a function, until it has given one. */
const GUESSED_TTL = 86_400_000

/** What a load asks of its backend before its method runs. */
export function claimRequestOf(
  engine: EngineState,
  call: Call,
  lookups: readonly Lookup[],
  isAwaited: boolean,
): ClaimRequest {
  const { request } = call
  const { policy } = request
  const { ttl = engine.defaultTtl, soFar, maxWait, list } = policy
  const first = lookups[0] as Lookup
  const stores = !lookups.every(runsAlone)
  const expectedTtl = typeof ttl === 'number' ? ttl : (soFar.longestTtl ?? GUESSED_TTL)
  const invalidation = stores ? request.invalidation?.() : undefined
  // Two processes with overlapping lists would each hold ids that the other waits for.
  const takesTurns = stores && request.kind === 'read' && !list && ttl !== 0 && maxWait > 0 && sharesLoads(policy)
  return {
    keys: lookups.map(({ key }) => key),
    lifetime: stores ? Math.max(expectedTtl, list?.absentTtl ?? 0) + staleTimeOf(policy) : 0,
    loadTime: soFar.longestLoad,
    usualLoadTime: soFar.usualLoad,
    enclosingLifetime: request.outerLoads?.lifetime ?? 0,
    servesStale: staleTimeOf(policy) > 0,
    needsJournal: !!first.item.lateTags,
    invalidates: request.invalidation && new Set(invalidation && tokensOfInvalidation(invalidation)),
    turn: takesTurns
      ? {
          maxWait,
          wait: isAwaited && engine.sharing.expectedOf(first.key, policy) === 'all' ? maxWait : 0,
          isWanted: () => isAwaited && !call.isCancelled(lookups),
          accepts: (entry) => valueFor(entry, request, first.item) !== NOTHING,
        }
      : undefined,
  }
}
