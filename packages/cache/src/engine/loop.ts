import type { Entry, MaybePromise, Reading } from './backend.js'
import type { Flight } from './flight.js'
import { waitsForRunningCode } from './frames.js'
import { hasOtherIds, join } from './join.js'
import { Load } from './load.js'
import { Call, isUnanswered, Lookup, runsAlone } from './lookup.js'
import { sharesLoads } from './policy.js'
import type { Request } from './request.js'
import { answerUncached } from './run-uncached.js'
import { letFinish, orStale, serveStale } from './stale.js'
import type { EngineState } from './state.js'
import { ageOf, NOTHING } from './take.js'

/** In place of a value: the item is to be neither served nor stored. */
export const ALONE: unique symbol = /* @__PURE__ */ Symbol.for('@wrap/alone')

/**
 * The one loop that serves every request. It reads the keys that have no value yet; sorts them into served, joined and
 * missing; and waits for those loads. A key that another call's load could not serve goes round again.
 *
 * @param atHand For each item its value, or `NOTHING` or `ALONE`.
 */
export async function runLoop(engine: EngineState, request: Request, atHand: readonly unknown[]): Promise<unknown> {
  const call = new Call(request)
  request.keepArguments()
  const lookups = request.items.map((item, place) => {
    const lookup = new Lookup(item, atHand[place] === ALONE ? NOTHING : atHand[place])
    if (atHand[place] === ALONE) lookup.runAlone(request)
    return lookup
  })
  const finish = request.outerLoads?.noteUnfinished(request.items)
  if (request.kind === 'set') call.valueSince = engine.invalidator.recent.open()
  let loads: readonly Promise<void>[] = []
  try {
    while (lookups.some(isUnanswered)) {
      const open = lookups.every(isUnanswered) ? lookups : lookups.filter(isUnanswered)
      let readings = read(engine, call, open)
      if (readings instanceof Promise) {
        call.mayHaveChanged = true
        readings = await readings
      }
      loads = readings ? sortAndLoad(engine, call, open, readings) : [runWithoutCache(engine, call, open)]
      call.mayHaveChanged = true
      if (loads.length) await (loads.length === 1 ? loads[0] : Promise.all(loads))
    }
    finish?.()
    return request.resultOf(lookups.map(({ value }) => value))
  } catch (error) {
    // A list fails with its first run that does. The others go on, and an outer load depends on them too.
    if (loads.length > 1) engine.background.add(Promise.allSettled(loads).then(finish))
    else finish?.()
    throw error
  } finally {
    if (call.valueSince !== undefined) engine.invalidator.recent.close()
  }
}

function read(
  engine: EngineState,
  call: Call,
  lookups: readonly Lookup[],
): MaybePromise<readonly Reading[]> | undefined {
  if (needsNoTokens(call.request, lookups)) return undefined
  for (const lookup of lookups) lookup.noteLoads(engine.flights)
  return engine.backend.read(lookups.map(({ key }) => key))
}

/** Serves what can be served, and starts or joins a load for the rest. */
function sortAndLoad(
  engine: EngineState,
  call: Call,
  lookups: readonly Lookup[],
  readings: readonly Reading[],
): Promise<void>[] {
  const { request } = call
  const missing: Lookup[] = []
  const stale: Lookup[] = []
  let joining: Map<Flight, Lookup[]> | undefined
  for (let place = 0; place < lookups.length; place++) {
    const lookup = lookups[place] as Lookup
    lookup.reading = readings[place] as Reading
    const verdict = request.kind === 'read' && !runsAlone(lookup) ? sortOne(engine, call, lookup) : 'load'
    if (verdict === 'load') missing.push(lookup)
    else if (verdict === 'refresh') stale.push(lookup)
    else if (verdict !== 'served') {
      joining ??= new Map()
      if (!joining.get(verdict)?.push(lookup)) joining.set(verdict, [lookup])
    }
  }
  return missing.length || stale.length || joining ? startLoads(engine, call, missing, stale, joining) : []
}

function startLoads(
  engine: EngineState,
  call: Call,
  missing: Lookup[],
  stale: readonly Lookup[],
  joining: ReadonlyMap<Flight, readonly Lookup[]> | undefined,
): Promise<void>[] {
  const { request } = call
  const loads: Promise<void>[] = []
  for (const [flight, joiners] of joining ?? []) {
    // Another caller's ids may make a run fail. A call suffers that once.
    if (hasOtherIds(flight, joiners) && joiners.some(({ hasMetFailure }) => hasMetFailure))
      for (const lookup of joiners) missing.push(lookup)
    else loads.push(orStale(engine, call, joiners, join(call, flight, joiners)))
  }
  if (missing.length && needsNoTokens(request, missing)) loads.push(runWithoutCache(engine, call, missing.splice(0)))
  // All are in flight before any method starts, which may call for an id of another run.
  const starting = request.batchesOf(missing).map((batch) => new Load(engine, call, batch, 'miss'))
  const refreshes = request.batchesOf(stale).map((batch) => new Load(engine, call, batch, 'refresh'))
  for (const load of starting) loads.push(orStale(engine, call, load.lookups, load.run()))
  for (const refresh of refreshes) letFinish(engine, call, refresh.run())
  return loads
}

function sortOne(engine: EngineState, call: Call, lookup: Lookup): 'served' | 'refresh' | 'load' | Flight {
  const { request } = call
  const { key, reading } = lookup
  const age = ageOf(reading)
  if (age < 0 && lookup.takeEntry(request)) {
    if (!lookup.hasMissed) engine.noteHit(request, lookup.item, reading.entry as Entry)
    return 'served'
  }
  if (!lookup.hasMissed) {
    const served = age >= 0 && serveStale(engine, call, lookup, age)
    if (served) return served
    const { source, staleIfError, staleIfSlow } = request.policy
    lookup.hasMissed = true
    engine.events.miss(key.text, source)
    if (age < staleIfError) lookup.slowAt = performance.now() + staleIfSlow
  }

  const part = lookup.ifAbsent === 'join' && sharesLoads(request.policy) ? lookup.latestLoad(engine.flights) : undefined
  if (!part?.suits(call.start, reading.tokens)) return 'load'
  if (engine.sharing.expectedOf(key, request.policy) === 'its caller' || waitsForRunningCode(part.flight.id)) {
    // It would wait in vain.
    lookup.ifAbsent = 'alone'
    return 'load'
  }
  lookup.joined = part
  return part.flight
}

function runWithoutCache(engine: EngineState, call: Call, lookups: readonly Lookup[]): Promise<void> {
  return orStale(engine, call, lookups, answerUncached(engine, call, lookups))
}

/** What runs alone is not stored, so only an outer load has any use for its tokens. */
function needsNoTokens({ outerLoads }: Request, lookups: readonly Lookup[]): boolean {
  return !outerLoads && lookups.every(runsAlone)
}
