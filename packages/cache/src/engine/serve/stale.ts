import { WrapError } from '@wrap/core'
import { slotOf } from '../../keys/key.js'
import { TIMED_OUT, timeLimit } from '../../scheduling/time.js'
import type { EngineState } from '../load/state.js'
import type { Request } from '../request/request.js'
import { ageOf, take } from '../request/take.js'
import { isCancelled, isUnanswered, type Lookup } from '../share/lookup.js'

// The stale modes serve entries past their `ttl`. An invalidated entry never gets here.

/** Serves a lookup at once, if `staleWhileRevalidate` or `retryAfter` applies, and says whether it needs a refresh. */
export function serveStale(
  engine: EngineState,
  request: Request,
  lookup: Lookup,
  age: number,
): 'served' | 'refresh' | false {
  const { policy } = request
  const { key, reading } = lookup
  const failure = policy.retryAfter ? engine.failures.get(slotOf(key)) : undefined
  const hasJustFailed = !!failure && failure.freshUntil === reading.entry?.freshUntil && Date.now() < failure.retryAt
  if (hasJustFailed || age < policy.staleWhileRevalidate)
    lookup.value = take(reading.entry, request, lookup.item, reading.isExclusive)
  if (isUnanswered(lookup)) return false

  engine.events.stale(key.text, policy.source)
  if (hasJustFailed) return 'served'
  const part = engine.flights.newest(key)
  // Nobody waits for a refresh, so it is here that a stuck one is given up on.
  if (policy.maxWait && part && part.flight.timeLeft(policy.maxWait) < 0) part.flight.giveUp()
  return part?.isJoinable ? 'served' : 'refresh'
}

/** Settles as the load for some lookups does, but gives them their old results if that fails or is slow. */
export function orStale(
  engine: EngineState,
  request: Request,
  lookups: readonly Lookup[],
  loading: Promise<void>,
): Promise<void> {
  const slowAt = request.policy.staleIfError ? lookups.find(hasOld)?.slowAt : undefined
  return slowAt === undefined ? loading : fallBack(engine, request, lookups, loading, slowAt)
}

/** For a load whose caller has been served. */
export function letFinish(engine: EngineState, request: Request, loading: Promise<void>): void {
  engine.background.add(loading.catch((error) => reportFailure(engine, request, error)))
}

async function fallBack(
  engine: EngineState,
  request: Request,
  lookups: readonly Lookup[],
  loading: Promise<void>,
  slowAt: number,
): Promise<void> {
  try {
    if ((await timeLimit(loading, slowAt - performance.now())) !== TIMED_OUT) return
    if (await takeOld(engine, request, lookups)) letFinish(engine, request, loading)
    else await loading
  } catch (error) {
    const wasCancelled = isCancelled(request, lookups)
    request.holds &&= request.holds.filter(({ exceptOnError }) => !exceptOnError)
    if (!(await takeOld(engine, request, lookups))) throw error
    if (!wasCancelled || isTimeout(error)) reportFailure(engine, request, error)
  }
}

/** Reads again, since an entry may have been invalidated while the method ran. Says whether all now have a value. */
async function takeOld(engine: EngineState, request: Request, lookups: readonly Lookup[]): Promise<boolean> {
  const { source, staleIfError } = request.policy
  const asking = lookups.filter((lookup) => hasOld(lookup) && isUnanswered(lookup))
  const readings = asking.length ? await engine.store.read(asking.map(({ item }) => item.key)) : []
  for (const [place, reading] of readings.entries()) {
    const lookup = asking[place] as Lookup
    if (!isUnanswered(lookup) || ageOf(reading) >= staleIfError) continue
    lookup.value = take(reading.entry, request, lookup.item, reading.isExclusive)
    if (!isUnanswered(lookup)) engine.events.stale(lookup.item.key.text, source)
  }
  return !lookups.some(isUnanswered)
}

function hasOld({ slowAt }: Lookup): boolean {
  return slowAt !== undefined
}

function reportFailure({ events }: EngineState, request: Request, cause: unknown): void {
  const message = 'a refresh failed, so the old result was served. Its error is the cause of this one.'
  events.failed(new WrapError('REFRESH_FAILED', message, { cause }), request.policy.source)
}

/** A caller that has gone away says nothing of the origin, but one whose `AbortSignal.timeout` ran out does. */
function isTimeout(error: unknown): boolean {
  const { name, cause } = Object(error)
  return name === 'TimeoutError' || cause?.name === 'TimeoutError'
}
