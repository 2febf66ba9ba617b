import { WrapError, warn } from '@wrap/core'
import { isStackDeep } from '@wrap/core/internal'
import { joined, NONE, namesOf } from '../basis.js'
import { Dependencies } from '../context/dependencies.js'
import { createFrame, enterFrame, leaveFrame } from '../context/frames.js'
import { noteLoadTime } from '../policy.js'
import { type Item, type Request, regainArguments, watchArguments } from '../request/request.js'
import { NOTHING, valueFor } from '../request/take.js'
import { Flight, FlightPart, type Loaded, type Outcome } from '../share/flight.js'
import { isUnanswered, type Lookup } from '../share/lookup.js'
import { type Claim, type ClaimRequest, CONTESTED, type Entry, type MaybePromise, type Write } from '../store.js'
import { confirmOthers, type Others, standOn, warnIfUndone } from './bases.js'
import { capture, uncaptured } from './capture.js'
import { claimRequestOf } from './claim-request.js'
import { answerUncached, runTraced } from './run.js'
import type { EngineState } from './state.js'

/**
 * One run of a method for some keys. The order of its steps is the invalidation promise: claim what the keys stand on, run
 * the method, confirm the tags in its result, send a put's own invalidation, and commit.
 */
export class Load {
  readonly #flight: Flight
  readonly #claimRequest: ClaimRequest
  readonly #items: Item[] = []
  /** Those of the keys that do not run alone. */
  readonly #shared: FlightPart[] = []

  /** From now on, other calls can join it. */
  constructor(
    private readonly engine: EngineState,
    private readonly request: Request,
    readonly lookups: readonly Lookup[],
    readonly reason: 'miss' | 'refresh',
  ) {
    this.#claimRequest = claimRequestOf(engine, request, lookups, reason === 'miss')
    this.#flight = new Flight(engine.store, request)
    for (const { key, item, ifAbsent } of lookups) {
      const part = new FlightPart(this.#flight, key, this.#items.push(item) - 1)
      this.#flight.parts.push(part)
      if (ifAbsent === 'alone') continue
      this.#shared.push(part)
      if (request.kind === 'read') engine.flights.addLoad(part)
      else engine.flights.addPut(part)
    }
  }

  /** Answers the lookups, or rejects with the method's error. With no need to wait, the method starts within this call. */
  async run(): Promise<void> {
    const { engine, request } = this
    const items = this.#items
    const claimRequest = this.#claimRequest
    const claimedAt = performance.now()
    let startedAt = claimedAt
    let claim = engine.store.claim(claimRequest)
    if (claim instanceof Promise || isStackDeep()) {
      request.hasWaited = true
      claim = await claim
      startedAt = performance.now()
    }
    if (claim === CONTESTED) return this.#abandon()
    if ('entry' in claim) return this.#takeFound(claim.entry)

    const dependencies = new Dependencies(engine.cache, request.policy, claimRequest, claim)
    const own = claim.bases[this.#shared[0]?.place ?? -1]
    const check = own && request.owner?.confirm(own)
    if (check) dependencies.require(check)
    this.#flight.begin(startedAt, claim, dependencies)
    if (request.hasWaited && !regainArguments(request, items)) return this.#abandon()

    const { lastDoubt } = engine
    const frame = createFrame(request.start, this.reason === 'miss' ? 'nested' : 'detached', dependencies)
    let loaded: Loaded[] | undefined
    let failure: { readonly error: unknown } | undefined
    try {
      const running = enterFrame(frame, () => this.#startMethod())
      const isSameCall = request.mayChange ? watchArguments(request, items) : undefined
      const values = request.valuesOf(await running, items)
      if (engine.lastDoubt !== lastDoubt) dependencies.whyNotStored ??= engine.lastDoubt?.reason
      loaded = this.#capture(values, dependencies, isSameCall)
    } catch (error) {
      failure = { error }
    }
    const { parts } = this.#flight
    for (const part of parts)
      part.loaded = loaded?.[part.place] ?? { freshUntil: Infinity, isStale: false, lifetime: 0 }
    leaveFrame(frame)
    const endedAt = performance.now()
    // A `set` has the policy of a method that it does not run.
    if (!failure && request.kind !== 'set') noteLoadTime(request.policy.soFar, endedAt - startedAt, endedAt - claimedAt)

    let stored: MaybePromise<readonly FlightPart[]> = NONE
    try {
      const hasOthers = claimRequest.hasLateTags || dependencies.hasAny
      const confirming = hasOthers ? confirmOthers(claim, dependencies, this.lookups, loaded) : undefined
      const others = confirming instanceof Promise ? await confirming : confirming
      const mayStand = !request.invalidation || (await this.#invalidate(claim, dependencies, others, loaded?.[0]))
      if (mayStand && dependencies.isSound) standOn(parts, claim, others)
      if (failure) throw failure.error
      if (!request.cancellation?.hasReachedMethod) stored = this.#commit(claim)
      if (stored instanceof Promise && !claim.commitsBehindCaller) stored = await stored
    } catch (error) {
      // Other calls must not get the error of a caller that gave up, nor of a run that was for its caller alone.
      const isOwn = request.cancellation?.hasReachedMethod || dependencies.whyNotStored !== undefined
      if (!isOwn && request.policy.retryAfter) engine.noteFailure(this.lookups, request.policy.retryAfter)
      this.#end(isOwn ? { kind: 'abandoned' } : { kind: 'threw', error }, false)
      throw error
    } finally {
      engine.noteLoad(request, this.#shared, dependencies, stored, this.reason, endedAt - startedAt)
    }
    // What a method returns after an abort may be just a part.
    this.#end({ kind: request.cancellation?.hasReachedMethod ? 'abandoned' : 'returned' }, true)
  }

  #startMethod(): Promise<unknown> {
    const { request, lookups, reason } = this
    const loading = request.kind === 'read' ? this.#shared : NONE
    if (loading.length) this.engine.events.stats.loads++
    request.hasWaited = true
    const mayOutliveCall = reason === 'refresh' || request.policy.staleIfSlow < Infinity
    const isAwaited = mayOutliveCall ? () => lookups.some(isUnanswered) : undefined
    return runTraced(request, this.#items, loading, reason, isAwaited)
  }

  /** Copies the values at once, before anyone can change them. */
  #capture(values: unknown[], dependencies: Dependencies, isSameCall?: (place: number) => boolean): Loaded[] {
    const { policy, kind, owner, cancellation } = this.request
    if (owner?.isUnchanged() === false) dependencies.whyNotStored ??= 'a string of its object was set meanwhile'
    if (dependencies.snapshots?.size) dependencies.whyNotStored ??= 'it ended within a transaction that it had begun'
    if (cancellation?.hasReachedMethod) dependencies.isSound = false
    const loaded: Loaded[] = []
    for (const value of values) {
      const isWanted = this.lookups[loaded.length]?.ifAbsent !== 'alone' && dependencies.whyNotStored === undefined
      const hasChanged = isWanted && isSameCall?.(loaded.length) === false
      if (hasChanged && kind === 'read') {
        const problem = 'what the key is made of changed while the method ran. Change a copy instead.'
        warn(policy.source, new WrapError('KEY_CHANGED', problem), 'The result was not stored.')
      }
      loaded.push((isWanted && !hasChanged ? capture : uncaptured)(value, policy, dependencies, this.engine.settings))
    }
    return loaded
  }

  /** Sends a put's own invalidation, and says whether its entries may stand. */
  async #invalidate(claim: Claim, dependencies: Dependencies, others?: Others, loaded?: Loaded): Promise<boolean> {
    const { request } = this
    const invalidation = request.invalidation?.(loaded?.result)
    if (!invalidation) return true
    const [first] = claim.bases
    if (loaded?.lifetime && first) warnIfUndone(first, others?.[0] ?? NONE, invalidation, dependencies)
    // The value of a `set` is older than its claim. This is asked first, since its own invalidation would count too.
    const isOutdated = request.sinceValue?.touch(
      namesOf(joined([claim.bases, others].flat(2).filter((each) => !!each))),
    )
    return (await this.engine.invalidator.afterRun(request, invalidation, claim)) && !isOutdated
  }

  /** Stores the values that are to be kept, and that the store can vouch for. Gives those that it took. */
  #commit(claim: Claim): MaybePromise<readonly FlightPart[]> {
    const writes: Write[] = []
    for (const part of this.#shared) {
      const { key, place } = part
      const { snapshot, basis, freshUntil, lifetime } = part.loaded as Loaded
      const { reading, item } = this.lookups[place] as Lookup
      this.engine.flights.overtake(part)
      if (part.isOutdated || !snapshot || !basis) continue
      if (lifetime) writes.push({ key, snapshot, freshUntil, basis, place, alias: item.alias, lifetime })
      // An absence that is not to be kept still ends the old item, or the stale modes would go on serving that.
      else if (snapshot.form === 'absent' && reading.entry)
        writes.push({ key, snapshot, freshUntil: Date.now(), basis, place, alias: undefined, lifetime: 1 })
    }
    const takenOf = (outcomes: readonly (boolean | WrapError)[]): FlightPart[] => {
      const taken: FlightPart[] = []
      for (const [index, outcome] of outcomes.entries()) {
        if (outcome === true) taken.push(this.#flight.parts[(writes[index] as Write).place] as FlightPart)
        else if (outcome) warn(this.request.policy.source, outcome, 'The result was not stored.')
      }
      return taken
    }
    const outcomes = writes.length ? claim.commit(writes) : NONE
    return outcomes instanceof Promise ? outcomes.then(takenOf) : takenOf(outcomes)
  }

  #takeFound(entry: Entry): MaybePromise<void> {
    const [part, result] = [this.#shared[0] as FlightPart, valueFor(entry, this.request, this.#items[0] as Item)]
    if (result === NOTHING) return this.#abandon()
    this.engine.flights.overtake(part)
    part.loaded = { ...entry, result, isStale: entry.freshUntil <= Date.now(), lifetime: 0 }
    this.#end({ kind: 'returned' }, true)
  }

  /** The method runs for its caller alone, if at all. Its error, like its result, is not that of the calls which joined. */
  #abandon(): MaybePromise<void> {
    this.#end({ kind: 'abandoned' }, false)
    if (this.reason === 'miss') return answerUncached(this.engine.invalidator, this.request, this.lookups)
  }

  #end(outcome: Outcome, hasResults: boolean): void {
    for (const { place, loaded } of this.#flight.parts) {
      const lookup = this.lookups[place] as Lookup
      // A load in the background is no part of what its call was served.
      if (lookup.value !== NOTHING) continue
      this.request.outerLoads?.inherit(loaded?.basis, loaded)
      if (hasResults) lookup.value = loaded?.result
    }
    for (const part of this.#shared) this.engine.flights.remove(part)
    this.#flight.end(outcome)
  }
}
