import { WrapError } from '@wrap/core'
import { slotOf } from '../keys/key.js'
import { TIMED_OUT, timeLimit } from '../scheduling/time-limit.js'
import { type Call, isUnanswered, type Lookup } from './lookup.js'
import { staleTimeOf } from './policy.js'
import type { EngineState } from './state.js'
import { ageOf, take } from './take.js'

// The stale modes serve entries past their `ttl`. An invalidated entry never gets here.

export function noteFailure({ failures }: EngineState, lookups: readonly Lookup[], retryAfter: number): void {
  const retryAt = Date.now() + retryAfter
  for (const { key, reading } of lookups)
    if (reading.entry) failures.set(slotOf(key), { freshUntil: reading.entry.freshUntil, retryAt })
}

/** Serves a lookup at once, if `staleWhileRevalidate` or `retryAfter` applies, and says whether it needs a refresh. */
export function serveStale(engine: EngineState, call: Call, lookup: Lookup, age: number): 'served' | 'refresh' | false {
  const { policy } = call.request
  const { key, reading } = lookup
  if (!reading.entry || age >= staleTimeOf(policy)) return false
  const failure = policy.retryAfter ? engine.failures.get(slotOf(key)) : undefined
  const hasJustFailed = failure?.freshUntil === reading.entry.freshUntil && Date.now() < failure.retryAt
  if (!(hasJustFailed || age < policy.staleWhileRevalidate) || !lookup.takeEntry(call.request)) return false

  engine.events.stale(key.text, policy.source)
  if (hasJustFailed) return 'served'
  const part = engine.flights.newest(key)
  // Nobody waits for a refresh, so it is here that a stuck one is given up on.
  if (policy.maxWait && part && part.flight.timeLeft(policy.maxWait) < 0) part.flight.giveUp('overdue')
  return part?.isJoinable && part.suits(call.start, reading.tokens) ? 'served' : 'refresh'
}

/** Settles as the load for some lookups does, but gives them their old results if that fails or is slow. */
export function orStale(
  engine: EngineState,
  call: Call,
  lookups: readonly Lookup[],
  loading: Promise<void>,
): Promise<void> {
  const slowAt = call.request.policy.staleIfError ? lookups.find(hasOld)?.slowAt : undefined
  return slowAt === undefined ? loading : fallBack(engine, call, lookups, loading, slowAt)
}

/** For a load whose caller has been served. */
export function letFinish(engine: EngineState, call: Call, loading: Promise<void>): void {
  engine.background.add(loading.catch((error) => reportFailure(engine, call, error)))
}

async function fallBack(
  engine: EngineState,
  call: Call,
  lookups: readonly Lookup[],
  loading: Promise<void>,
  slowAt: number,
): Promise<void> {
  try {
    if ((await timeLimit(loading, slowAt - performance.now())) !== TIMED_OUT) return
    if (await takeOld(engine, call, lookups)) letFinish(engine, call, loading)
    else await loading
  } catch (error) {
    const wasCancelled = call.isCancelled(lookups)
    call.request.holds &&= call.request.holds.filter(({ exceptOnError }) => !exceptOnError)
    if (!(await takeOld(engine, call, lookups))) throw error
    if (!wasCancelled || isTimeout(error)) reportFailure(engine, call, error)
  }
}

/** Reads again, since an entry may have been invalidated while the method ran. Says whether all now have a value. */
async function takeOld(engine: EngineState, { request }: Call, lookups: readonly Lookup[]): Promise<boolean> {
  const { source, staleIfError } = request.policy
  const asking = lookups.filter((lookup) => hasOld(lookup) && isUnanswered(lookup))
  const readings = asking.length ? await engine.backend.read(asking.map(({ item }) => item.key)) : []
  for (const [place, reading] of readings.entries()) {
    const lookup = asking[place] as Lookup
    if (!isUnanswered(lookup) || ageOf(reading) >= staleIfError) continue
    lookup.answer(take(reading.entry, request, lookup.item, reading.exclusive))
    if (!isUnanswered(lookup)) engine.events.stale(lookup.item.key.text, source)
  }
  return !lookups.some(isUnanswered)
}

function hasOld({ slowAt }: Lookup): boolean {
  return slowAt !== undefined
}

function reportFailure({ events }: EngineState, { request }: Call, cause: unknown): void {
  const message = 'a refresh failed, so the old result was served. Its error is the cause of this one.'
  events.failed(new WrapError('REFRESH_FAILED', message, { cause }), request.policy.source)
}

/** A caller that has gone away says nothing of the origin, but one whose `AbortSignal.timeout` ran out does. */
function isTimeout(error: unknown): boolean {
  const { name, cause } = Object(error)
  return name === 'TimeoutError' || cause?.name === 'TimeoutError'
}
