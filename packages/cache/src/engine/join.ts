import { WrapError } from '@wrap/core'
import { onAbort } from '@wrap/core/internal'
import { MOST_LOADS_IN_VAIN } from '../limits.js'
import { TIMED_OUT, timeLimit } from '../scheduling/time-limit.js'
import type { Flight, FlightPart } from './flight.js'
import { noteWait } from './frames.js'
import { type Call, isUnanswered, type Lookup } from './lookup.js'
import type { Request } from './request.js'
import { isOutdatedFor, take } from './take.js'

/**
 * Waits for another call's load, and answers the lookups that joined it, or throws its error. Those that it cannot serve
 * go round again: there the first of the calls starts a successor, and the others join that.
 */
export async function join(call: Call, flight: Flight, lookups: readonly Lookup[]): Promise<void> {
  const flights = new Set([flight, ...lookups.flatMap(({ overdue }) => overdue.map((part) => part.flight))])
  const endWait = noteWait(flight.id)
  for (const each of flights) each.enter()
  try {
    // Only the look at its end is needed for the promise. This one spares the call from waiting in vain.
    if (!(await flight.discoveriesSuit(call.start))) return flight.giveUp('outdated')
    await waitForNews(call, flight, flights, lookups)
    const ended = lookups.map(endedFor)
    if (!ended.some(Boolean)) return giveUp(call, flight, lookups)

    let sharesError = false
    for (const [place, part] of ended.entries()) {
      const lookup = lookups[place] as Lookup
      if (!part) continue
      lookup.overdue = lookup.overdue.filter((other) => other !== part)
      if (!isUnanswered(lookup) || !(await suits(call, lookup, part))) continue
      if (part.flight.outcome === 'returned') shareValue(call.request, lookup, part)
      else if (takesError(call.request, lookup, part, hasOtherIds(flight, lookups))) sharesError = true
    }
    if (sharesError) throw flight.error
  } finally {
    endWait()
    for (const each of flights) each.leave()
  }
}

/** Whether a run is for more than these lookups. */
export function hasOtherIds(flight: Flight, lookups: readonly Lookup[]): boolean {
  return flight.parts.length > lookups.length
}

/** A load that was given up on may well end in a timeout, which says nothing of its successor. */
function endedFor({ joined, overdue }: Lookup): FlightPart | undefined {
  return joined?.flight.outcome ? joined : overdue.find(({ flight }) => flight.outcome === 'returned')
}

/** Until one of the loads has something for the call, the newest is overdue, or the call is cancelled. */
async function waitForNews(
  call: Call,
  newest: Flight,
  flights: ReadonlySet<Flight>,
  lookups: readonly Lookup[],
): Promise<void> {
  const { policy, cancellation } = call.request
  const isOver = (): boolean => newest.isOverdue || lookups.some(endedFor) || call.isCancelled(lookups)
  if (isOver()) return
  let stops: (() => void)[] = []
  const news = new Promise<void>((tell) => {
    const look = (): unknown => isOver() && tell()
    stops = [...Array.from(flights, (flight) => flight.watch(look)), onAbort(cancellation?.signals ?? [], look)]
  })
  // A call that `staleIfSlow` has served goes on waiting here, and must not keep the process alive.
  const mayBeServed = lookups.every(({ slowAt = Infinity }) => slowAt < Infinity)
  // A load's time starts when its method does. Until then it waits for the store, or for another process.
  for (let wasRunning = false; !wasRunning; ) {
    wasRunning = newest.runningSince !== undefined
    if ((await timeLimit(news, newest.timeLeft(policy.maxWait), mayBeServed)) !== TIMED_OUT) break
  }
  for (const stop of stops) stop()
}

function giveUp(call: Call, flight: Flight, lookups: readonly Lookup[]): void {
  const { request } = call
  const isCancelled = call.isCancelled(lookups)
  if (!isCancelled) flight.giveUp('overdue')
  for (const lookup of lookups) {
    lookup.overdue = [...lookup.overdue, lookup.joined as FlightPart]
    if (isCancelled) lookup.runAlone(request)
    else if (++lookup.timeouts >= (request.policy.maxWait ? MOST_LOADS_IN_VAIN : 1)) lookup.ifAbsent = 'load'
  }
}

/** Whether a load that has ended rests on nothing that was invalidated before the call started. */
async function suits(call: Call, lookup: Lookup, part: FlightPart): Promise<boolean> {
  const { flight, basis } = part
  if (flight.outcome === 'abandoned') {
    if (call.isCancelled([lookup])) lookup.runAlone(call.request)
    return false
  }
  if (isOutdatedFor(call.request, basis)) {
    lookup.ifAbsent = 'load'
    return false
  }
  if (flight.began > call.start) return true
  return !!basis && part.suits(call.start, lookup.reading.tokens) && flight.discoveriesSuit(call.start)
}

function shareValue(request: Request, lookup: Lookup, part: FlightPart): void {
  // A list and a single method share their items, but not how they say that there is none.
  if (part.snapshot?.form === 'absent' && !request.policy.list) return
  if (isUnanswered(lookup)) lookup.answer(take(part, request, lookup.item))
  if (isUnanswered(lookup)) lookup.runAlone(request)
}

function takesError(request: Request, lookup: Lookup, { flight, basis }: FlightPart, mayBeOfOthers: boolean): boolean {
  if (mayBeOfOthers) lookup.hasMetFailure = true
  // A single method may throw to say that there is no item. A list method's mistake says nothing of the origin.
  const isOfList = !!flight.request.policy.list
  const isWrongList = flight.error instanceof WrapError && flight.error.code === 'WRONG_LIST'
  if (mayBeOfOthers || (request.policy.list ? !isOfList : isOfList && isWrongList)) return false
  request.outerLoads?.inherit(basis)
  return true
}
