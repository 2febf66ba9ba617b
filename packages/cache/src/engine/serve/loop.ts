import type { Key } from '../../keys/key.js'
import { nextMoment } from '../../scheduling/time.js'
import { NONE } from '../basis.js'
import { waitsForRunningCode } from '../context/frames.js'
import { Load } from '../load/load.js'
import { answerUncached } from '../load/run.js'
import type { EngineState } from '../load/state.js'
import type { Request } from '../request/request.js'
import { NOTHING, take } from '../request/take.js'
import type { Flight } from '../share/flight.js'
import { hasOtherIds, join } from '../share/join.js'
import { Lookup } from '../share/lookup.js'
import type { Entry, Reading } from '../store.js'
import { letFinish, orStale, serveStale } from './stale.js'

/** In place of a value: the item is to be neither served nor stored. */
export const ALONE: unique symbol = /* @__PURE__ */ Symbol.for('@wrap/alone')

/**
 * The one loop that serves every request. It reads the keys that have no value yet; sorts them into served, joined and
 * missing; and waits for those loads. A key that another call's load could not serve goes round again.
 *
 * @param values For each item its value, or `NOTHING` or `ALONE`.
 */
export async function runLoop(engine: EngineState, request: Request, values: unknown[]): Promise<unknown> {
  request.start = nextMoment()
  request.hasWaited = false
  if (request.mayChange) request.keepArguments()
  const lookups: Lookup[] = []
  for (const item of request.items) {
    const value = values[lookups.length]
    const lookup = new Lookup(item, value === ALONE ? NOTHING : value)
    if (value === ALONE) lookup.runAlone(request)
    lookups.push(lookup)
  }
  const finish = request.outerLoads?.noteUnfinished(request.items)
  if (request.sinceValue) engine.invalidator.watchers.add(request.sinceValue)
  let loads: readonly Promise<void>[] = NONE
  try {
    do {
      const open: Lookup[] = []
      const keys: Key[] = []
      for (const lookup of lookups) {
        if (lookup.value !== NOTHING) continue
        open.push(lookup)
        keys.push(lookup.key)
      }
      if (!open.length) break
      if (open[0]?.ifAbsent === 'alone' && needsNoBasis(request, open)) loads = [runWithoutCache(engine, request, open)]
      else {
        const hasLoadsToNote = loads.length || (!engine.store.isInProcess && engine.flights.loads.size)
        if (hasLoadsToNote) for (const lookup of open) lookup.noteLoads(engine.flights)
        const readings = engine.store.read(keys)
        request.hasWaited ||= readings instanceof Promise
        loads = sortAndLoad(engine, request, open, readings instanceof Promise ? await readings : readings)
      }
      request.hasWaited = true
      if (loads.length) await (loads.length === 1 ? loads[0] : Promise.all(loads))
    } while (loads.length)
    finish?.()
    for (let place = 0; place < values.length; place++) values[place] = lookups[place]?.value
    return request.resultOf(values)
  } catch (error) {
    // A list fails with its first run that does. The others go on, and an outer load depends on them too.
    if (loads.length > 1) engine.background.add(Promise.allSettled(loads).then(finish))
    else finish?.()
    throw error
  } finally {
    if (request.sinceValue) engine.invalidator.watchers.delete(request.sinceValue)
  }
}

/** Serves what can be served, and starts or joins a load for the rest. */
function sortAndLoad(
  engine: EngineState,
  request: Request,
  lookups: readonly Lookup[],
  readings: readonly Reading[],
): readonly Promise<void>[] {
  const missing: Lookup[] = []
  const stale: Lookup[] = []
  let joining: Map<Flight, Lookup[]> | undefined
  for (let place = 0; place < lookups.length; place++) {
    const lookup = lookups[place] as Lookup
    lookup.reading = readings[place] as Reading
    const verdict = request.kind === 'read' && lookup.ifAbsent !== 'alone' ? sortOne(engine, request, lookup) : 'load'
    if (verdict === 'load') missing.push(lookup)
    else if (verdict === 'refresh') stale.push(lookup)
    else if (verdict !== 'served') {
      joining ??= new Map()
      if (!joining.get(verdict)?.push(lookup)) joining.set(verdict, [lookup])
    }
  }
  if (!missing.length && !stale.length && !joining) return NONE

  const loads: Promise<void>[] = []
  for (const [flight, joiners] of joining ?? NONE) {
    // Another caller's ids may make a run fail. A call suffers that once.
    if (hasOtherIds(flight, joiners) && joiners.some(({ hasMetFailure }) => hasMetFailure))
      for (const lookup of joiners) missing.push(lookup)
    else loads.push(orStale(engine, request, joiners, join(request, flight, joiners)))
  }
  if (missing[0]?.ifAbsent === 'alone' && needsNoBasis(request, missing))
    loads.push(runWithoutCache(engine, request, missing.splice(0)))
  // All are in flight before any method starts, which may call for an id of another run.
  const own: Load[] = []
  if (missing.length) for (const batch of request.batchesOf(missing)) own.push(new Load(engine, request, batch, 'miss'))
  if (stale.length) for (const batch of request.batchesOf(stale)) own.push(new Load(engine, request, batch, 'refresh'))
  for (const load of own) {
    if (load.reason === 'miss') loads.push(orStale(engine, request, load.lookups, load.run()))
    else letFinish(engine, request, load.run())
  }
  return loads
}

function sortOne(engine: EngineState, request: Request, lookup: Lookup): 'served' | 'refresh' | 'load' | Flight {
  const { key, item, reading } = lookup
  const { entry } = reading
  const { policy } = request
  const age = entry ? Date.now() - entry.freshUntil : Infinity
  if (age < 0) lookup.value = take(entry, request, item, reading.isExclusive)
  if (lookup.value !== NOTHING) {
    if (!lookup.hasMissed) engine.noteHit(request, item, entry as Entry)
    return 'served'
  }
  if (!lookup.hasMissed) {
    const served = age >= 0 && age < policy.staleTime && serveStale(engine, request, lookup, age)
    if (served) return served
    lookup.hasMissed = true
    engine.events.miss(key.text, policy.source, reading)
    if (age < policy.staleIfError) lookup.slowAt = performance.now() + policy.staleIfSlow
  }

  const part = lookup.ifAbsent === 'join' && policy.soFar.isRead ? lookup.latestLoad(engine.flights) : undefined
  // While the store fails, nothing can show that an earlier load still holds.
  if (!part || part.isInDoubt || (reading.hasFailed && !part.flight.beginsAfter(request.start))) return 'load'
  if (waitsForRunningCode(part.flight.id)) {
    // It would wait in vain.
    lookup.ifAbsent = 'alone'
    return 'load'
  }
  lookup.joined = part
  return part.flight
}

function runWithoutCache(engine: EngineState, request: Request, lookups: readonly Lookup[]): Promise<void> {
  return orStale(engine, request, lookups, answerUncached(engine.invalidator, request, lookups))
}

/** What runs alone is not stored, so only an outer load has any use for its basis. */
function needsNoBasis({ outerLoads }: Request, lookups: readonly Lookup[]): boolean {
  return !outerLoads && lookups.every(({ ifAbsent }) => ifAbsent === 'alone')
}
