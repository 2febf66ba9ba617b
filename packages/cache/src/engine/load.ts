import { WrapError, warn } from '@wrap/core'
import { isStackDeep } from '@wrap/core/internal'
import { tokensOfKey } from '../keys/key.js'
import { nextMoment } from '../scheduling/moment.js'
import { regainArguments, watchArguments } from './arguments.js'
import { type Claim, type ClaimRequest, CONTESTED, type Entry, type MaybePromise } from './backend.js'
import { type Captured, capture, uncaptured } from './capture.js'
import { claimRequestOf } from './claim-request.js'
import { commit, type Loaded } from './commit.js'
import { Dependencies } from './dependencies.js'
import { Discoveries } from './discoveries.js'
import { keepRemarks } from './explain.js'
import { Flight, type FlightPart } from './flight.js'
import { createFrame, enterFrame, leaveFrame } from './frames.js'
import { type Call, isUnanswered, type Lookup, runsAlone } from './lookup.js'
import { noteLoadTime } from './policy.js'
import type { Item, Request } from './request.js'
import { answerUncached } from './run-uncached.js'
import { noteFailure } from './stale.js'
import type { EngineState } from './state.js'
import { NOTHING, valueFor } from './take.js'
import { traceLoad } from './tracing.js'

/**
 * One run of a method for some keys. The order of its steps is the invalidation promise: claim the keys' tokens, run the
 * method, confirm what it discovered, send its own invalidation, and commit.
 */
export class Load {
  readonly #request: Request
  readonly #flight: Flight
  readonly #claimRequest: ClaimRequest
  /** Those of the keys that do not run alone. */
  readonly #shared: readonly FlightPart[]

  /** From now on, other calls can join it. */
  constructor(
    private readonly engine: EngineState,
    private readonly call: Call,
    readonly lookups: readonly Lookup[],
    private readonly reason: 'miss' | 'refresh',
  ) {
    this.#request = call.request
    this.#claimRequest = claimRequestOf(engine, call, lookups, reason === 'miss')
    this.#flight = new Flight(engine.backend, call.start, call.request, this.#claimRequest.keys)
    this.#shared = this.#flight.parts.filter(({ place }) => !runsAlone(lookups[place] as Lookup))
    for (const part of this.#shared) {
      if (call.request.kind === 'read') engine.flights.addLoad(part)
      else engine.flights.addPut(part)
    }
  }

  /** Answers the lookups, or rejects with the method's error. With no need to wait, the method starts within this call. */
  async run(): Promise<void> {
    const { engine, call, lookups } = this
    const request = this.#request
    const flight = this.#flight
    const since = performance.now()
    let claim = engine.backend.claim(
      this.#claimRequest,
      lookups.map(({ reading }) => reading),
    )
    if (claim instanceof Promise || isStackDeep()) {
      call.mayHaveChanged = true
      claim = await claim
    }
    if (claim === CONTESTED) return this.#abandon()
    if ('entry' in claim) return this.#takeFound(claim.entry)
    flight.claim = claim
    const items = lookups.map(({ item }) => item)
    if (call.mayHaveChanged && !regainArguments(request, items)) return this.#abandon()

    const { keys, lifetime, loadTime, enclosingLifetime } = this.#claimRequest
    const needed = Math.max(lifetime + loadTime, enclosingLifetime)
    const dependencies = new Dependencies(engine.cache, request.policy, keys, needed, claim)
    const frame = createFrame(
      flight.id,
      request.policy.soFar,
      this.reason === 'miss' ? 'nested' : 'detached',
      dependencies,
    )
    const { lastDoubt } = engine
    const [shared] = this.#shared
    const tokens = shared && claim.tokens[shared.place]
    if (tokens || (shared && claim.pending)) dependencies.require(request.owner?.confirm(tokens?.at(-1)))
    let captured: Captured[] | undefined
    flight.begin(nextMoment(), dependencies)
    try {
      const running = enterFrame(frame, () => this.#startMethod(items))
      const isSameCall = watchArguments(request, items)
      const values = request.valuesOf(await running, items)
      if (engine.lastDoubt !== lastDoubt) dependencies.whyNotStored ??= engine.lastDoubt?.reason
      if (request.owner?.isUnchanged() === false)
        dependencies.whyNotStored ??= 'a string of its object was set meanwhile'
      captured = values.map((value, place) => this.#capture(value, place, dependencies, isSameCall))
    } catch (error) {
      flight.error = error
    }
    leaveFrame(frame)
    dependencies.isOpen = false
    // What a method returns after an abort may be just a part.
    const isCutShort = !!captured && !!request.cancellation?.hasReachedMethod
    if (isCutShort) dependencies.isSound = false
    const duration = performance.now() - (flight.runningSince as number)
    // A `set` has the policy of a method that it does not run.
    if (captured && request.kind !== 'set') noteLoadTime(request.policy.soFar, duration, performance.now() - since)

    try {
      const invalidation = request.invalidation?.(captured?.[0]?.result)
      const discoveries = new Discoveries(claim, dependencies, lookups, captured)
      // Before the load's own invalidation, which a plain Keyv's journal could not tell from anyone else's.
      const confirming = discoveries.confirm()
      if (confirming) await confirming
      if (captured) this.#expectNextTime(claim, discoveries)
      if (invalidation && captured?.[0]?.lifetime)
        discoveries.warnIfUndoneBy(invalidation, this.#claimRequest.invalidates)
      // Asked first, since the load's own invalidation would count too.
      const isOutdated = this.#isValueOutdated(discoveries)
      const isConfirmed = !invalidation || (await engine.invalidator.afterRun(request, invalidation, claim))
      if (isConfirmed && !isOutdated)
        for (const part of flight.parts) part.basis = discoveries.basisAt(part.place, part.key)
      if (!captured) throw flight.error

      const storing = !isCutShort && commit(engine, request.policy, claim, this.#settle(captured))
      if (storing) await storing
    } catch (error) {
      captured = undefined
      flight.error = error
      throw error
    } finally {
      this.#end(captured && !isCutShort ? 'returned' : this.#kindOfFailure(dependencies), captured)
      this.#report(dependencies, duration)
    }
  }

  #startMethod(items: readonly Item[]): Promise<unknown> {
    const { engine, lookups, reason } = this
    const request = this.#request
    const loading = request.kind === 'read' ? this.#shared : []
    if (loading.length) engine.events.stats.loads++
    this.call.mayHaveChanged = true
    const mayOutliveCall = reason === 'refresh' || request.policy.staleIfSlow < Infinity
    const isAwaited = mayOutliveCall ? () => lookups.some(isUnanswered) : undefined
    return traceLoad(loading, request.policy.source, reason, () => request.run(items, isAwaited))
  }

  /** Copies a value at once, before anyone can change it. */
  #capture(
    value: unknown,
    place: number,
    dependencies: Dependencies,
    isSameCall: (place: number) => boolean,
  ): Captured {
    const { policy, kind } = this.#request
    const isWanted = !runsAlone(this.lookups[place] as Lookup) && dependencies.whyNotStored === undefined
    if (isWanted && isSameCall(place)) return capture(value, policy, dependencies, this.engine)
    if (isWanted && kind === 'read') {
      const problem = 'what the key is made of changed while the method ran. Change a copy instead.'
      warn(policy.source, new WrapError('KEY_CHANGED', problem), 'The result was not stored.')
    }
    return uncaptured(value, policy, dependencies, this.engine)
  }

  /** Tells the backend what the keys' next loads can claim beforehand. */
  #expectNextTime(claim: Claim, discoveries: Discoveries): void {
    if (claim.expectNextTime)
      for (const { place } of this.#shared) claim.expectNextTime(place, discoveries.namesAt(place))
  }

  /** The value of a `set` is older than its claim, so its tokens say nothing of an invalidation in between. */
  #isValueOutdated(discoveries: Discoveries): boolean {
    const { valueSince } = this.call
    if (valueSince === undefined) return false
    const names = this.#claimRequest.keys.flatMap((key, place) => [...tokensOfKey(key), ...discoveries.namesAt(place)])
    return names.some((name) => this.engine.invalidator.recent.mayHave(name, valueSince))
  }

  /** Gives the parts their values, and says what there is to store. */
  #settle(captured: readonly Captured[]): Loaded[] {
    const { flights, sharing } = this.engine
    const { kind, policy } = this.#request
    return this.#shared.map((part) => {
      const value = captured[part.place] as Captured
      part.snapshot = value.snapshot
      flights.overtake(part)
      if (kind === 'read') sharing.note(part.key, policy, value)
      return { part, value, replaces: (this.lookups[part.place] as Lookup).reading }
    })
  }

  /** Other calls must not get the error of a caller that gave up, nor of a run that was for its caller alone. */
  #kindOfFailure({ whyNotStored }: Dependencies): 'threw' | 'abandoned' {
    const { policy, cancellation } = this.#request
    if (cancellation?.hasReachedMethod || whyNotStored !== undefined) return 'abandoned'
    if (policy.retryAfter) noteFailure(this.engine, this.lookups, policy.retryAfter)
    return 'threw'
  }

  #takeFound(entry: Entry): MaybePromise<void> {
    const [lookup, part] = [this.lookups[0] as Lookup, this.#flight.parts[0] as FlightPart]
    const result = valueFor(entry, this.#request, lookup.item)
    if (result === NOTHING) return this.#abandon()
    this.#flight.begin(this.call.start)
    Object.assign(part, { tokens: entry.basis.tokens, snapshot: entry.snapshot, basis: entry.basis })
    this.engine.flights.overtake(part)
    const { freshUntil } = entry
    this.#end('returned', [{ result, freshUntil, isStale: freshUntil <= Date.now(), lifetime: 0 }])
  }

  /** The method runs for its caller alone, if at all. Its error, like its result, is not that of the calls which joined. */
  #abandon(): MaybePromise<void> {
    this.#end('abandoned')
    if (this.reason === 'miss') return answerUncached(this.engine, this.call, this.lookups)
  }

  #end(outcome: NonNullable<Flight['outcome']>, captured?: readonly Captured[]): void {
    for (const part of this.#flight.parts) {
      const [lookup, value] = [this.lookups[part.place] as Lookup, captured?.[part.place]]
      if (value) Object.assign(part, { freshUntil: value.freshUntil, isStale: value.isStale })
      // A load in the background is no part of what its call was served.
      if (isUnanswered(lookup)) this.#request.outerLoads?.inherit(part.basis, part)
      if (value) lookup.answer(value.result)
    }
    for (const part of this.#shared) this.engine.flights.remove(part)
    this.#flight.end(outcome)
  }

  #report(dependencies: Dependencies, duration: number): void {
    const { engine, reason } = this
    const { kind, policy, owner } = this.#request
    for (const part of this.#shared) {
      keepRemarks(engine, part.key, dependencies)
      if (engine.events.log && owner?.note)
        engine.events.log('note %s %j: %j', policy.source.label, part.key.text, owner.note)
      if (kind === 'read')
        engine.events.loaded(part.key.text, policy.source, { reason, duration, stored: part.isStored })
    }
  }
}
