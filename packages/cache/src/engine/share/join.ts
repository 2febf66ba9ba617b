import { WrapError } from '@wrap/core'
import { onAbort } from '@wrap/core/internal'
import { MOST_LOADS_IN_VAIN } from '../../limits.js'
import { TIMED_OUT, timeLimit } from '../../scheduling/time.js'
import { NONE } from '../basis.js'
import { noteWait } from '../context/frames.js'
import type { Request } from '../request/request.js'
import { isOutdatedFor, take } from '../request/take.js'
import type { MaybePromise } from '../store.js'
import type { Flight, FlightPart, Loaded, Outcome } from './flight.js'
import { isCancelled, isUnanswered, type Lookup } from './lookup.js'

/**
 * Waits for another call's load, and answers the lookups that joined it, or throws its error. Those that it cannot serve
 * go round again: there the first of the calls starts a successor, and the others join that.
 */
export async function join(request: Request, flight: Flight, lookups: readonly Lookup[]): Promise<void> {
  const flights = new Set([flight, ...lookups.flatMap(({ overdue }) => overdue.map((part) => part.flight))])
  const endWait = noteWait(flight.id)
  try {
    // Only the look at its end is needed for the promise. This one spares the call from waiting in vain.
    const parts = flight.beginsAfter(request.start) ? NONE : lookups.map(({ joined }) => joined as FlightPart)
    if (parts.length && (await Promise.all(parts.map((part) => flight.suits(part, request.start)))).includes(false))
      return
    await waitForNews(request, flight, flights, lookups)
    const ended = lookups.map(endedFor)
    if (!ended.some(Boolean)) return giveUp(request, flight, lookups)

    const areSuited = await Promise.all(
      ended.map((part, place) => part && suits(request, lookups[place] as Lookup, part)),
    )
    let failure: Outcome | undefined
    for (const [place, part] of ended.entries()) {
      const lookup = lookups[place] as Lookup
      if (!part || !areSuited[place]) continue
      const outcome = part.flight.outcome as Outcome
      if (outcome.kind !== 'threw') shareValue(request, lookup, part.loaded as Loaded)
      else if (hasOtherIds(flight, lookups)) lookup.hasMetFailure = true
      else if (takesError(request, part, outcome.error)) failure = outcome
    }
    if (failure?.kind === 'threw') throw failure.error
  } finally {
    endWait()
  }
}

/** Whether a run is for more than these lookups. */
export function hasOtherIds(flight: Flight, lookups: readonly Lookup[]): boolean {
  return flight.parts.length > lookups.length
}

/** A load that was given up on may well end in a timeout, which says nothing of its successor. */
function endedFor({ joined, overdue }: Lookup): FlightPart | undefined {
  return joined?.flight.outcome ? joined : overdue.find(({ flight }) => flight.outcome?.kind === 'returned')
}

/** Until one of the loads has something for the call, the newest is overdue, or the call is cancelled. */
async function waitForNews(
  request: Request,
  newest: Flight,
  flights: ReadonlySet<Flight>,
  lookups: readonly Lookup[],
): Promise<void> {
  const { policy, cancellation } = request
  const isOver = (): boolean => newest.isOverdue || lookups.some(endedFor) || isCancelled(request, lookups)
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
    wasRunning = newest.hasStarted
    if ((await timeLimit(news, newest.timeLeft(policy.maxWait), mayBeServed)) !== TIMED_OUT) break
  }
  for (const stop of stops) stop()
}

function giveUp(request: Request, flight: Flight, lookups: readonly Lookup[]): void {
  const hasAborted = isCancelled(request, lookups)
  if (!hasAborted) flight.giveUp()
  for (const lookup of lookups) {
    lookup.overdue = [...lookup.overdue, lookup.joined as FlightPart]
    if (hasAborted) lookup.runAlone(request)
    else if (++lookup.timeouts >= (request.policy.maxWait ? MOST_LOADS_IN_VAIN : 1)) lookup.ifAbsent = 'load'
  }
}

/** Whether a load that has ended rests on nothing that was invalidated before the call started. */
function suits(request: Request, lookup: Lookup, part: FlightPart): MaybePromise<boolean> {
  lookup.overdue = lookup.overdue.filter((other) => other !== part)
  if (!isUnanswered(lookup)) return false
  if (part.flight.outcome?.kind === 'abandoned') {
    if (isCancelled(request, [lookup])) lookup.runAlone(request)
    return false
  }
  if (!isOutdatedFor(request, part.loaded?.basis)) return part.flight.suits(part, request.start)
  lookup.ifAbsent = 'load'
  return false
}

function shareValue(request: Request, lookup: Lookup, loaded: Loaded): void {
  // A list and a single method share their items, but not how they say that there is none.
  if (loaded.snapshot?.form === 'absent' && !request.policy.list) return
  if (isUnanswered(lookup)) lookup.value = take(loaded, request, lookup.item)
  if (isUnanswered(lookup)) lookup.runAlone(request)
}

function takesError(request: Request, { flight, loaded }: FlightPart, error: unknown): boolean {
  // A single method may throw to say that there is no item. A list method's mistake says nothing of the origin.
  const isOfList = !!flight.request.policy.list
  const isWrongList = error instanceof WrapError && error.code === 'WRONG_LIST'
  if (request.policy.list ? !isOfList : isOfList && isWrongList) return false
  request.outerLoads?.inherit(loaded?.basis)
  return true
}
