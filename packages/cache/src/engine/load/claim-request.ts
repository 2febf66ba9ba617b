import { namesOfInvalidation } from '../../keys/key.js'
import type { Request } from '../request/request.js'
import { NOTHING, valueFor } from '../request/take.js'
import { isCancelled, type Lookup } from '../share/lookup.js'
import type { ClaimRequest } from '../store.js'
import type { EngineState } from './state.js'

/** Stands in for a `ttl` that is a function, until it has given one. */
const GUESSED_TTL = 86_400_000
/** For a quicker method, no caller should wait for a lock, by which only one process would run it. */
const QUICK_LOAD = 25

/** What a load asks of its store before its method runs. */
export function claimRequestOf(
  engine: EngineState,
  request: Request,
  lookups: readonly Lookup[],
  isAwaited: boolean,
): ClaimRequest {
  const { ttl = engine.settings.defaultTtl, soFar, maxWait, list, staleTime } = request.policy
  const { item } = lookups[0] as Lookup
  let stores = false
  for (const { ifAbsent } of lookups) stores ||= ifAbsent !== 'alone'
  const expectedTtl = typeof ttl === 'number' ? ttl : (soFar.longestTtl ?? GUESSED_TTL)
  const invalidation = stores ? request.invalidation?.() : undefined
  // Two processes with overlapping lists would each hold ids that the other waits for.
  const mayTakeTurns = stores && !engine.store.isInProcess && request.kind === 'read' && soFar.isRead && !list
  const isWorthLock = !isAwaited || (soFar.usualLoad ?? Infinity) >= QUICK_LOAD
  const takesTurns = mayTakeTurns && isWorthLock && ttl !== 0 && maxWait > 0
  return {
    misses: lookups,
    lifetime: stores ? Math.max(expectedTtl, list?.absentTtl ?? 0) + staleTime : 0,
    loadTime: soFar.longestLoad,
    enclosingLifetime: request.outerLoads?.lifetime ?? 0,
    servesStale: staleTime > 0,
    hasLateTags: !!item.lateTags,
    invalidates: request.invalidation && new Set(invalidation && namesOfInvalidation(invalidation)),
    turn: takesTurns
      ? {
          maxWait,
          isWanted: () => isAwaited && !isCancelled(request, lookups),
          accepts: (entry) => valueFor(entry, request, item) !== NOTHING,
        }
      : undefined,
  }
}
