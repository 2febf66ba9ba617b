import { tokensOfKey } from '../keys/key.js'
import { isAnyContextOpen } from '../scheduling/async-context.js'
import { changedArguments, regainArguments } from './arguments.js'
import type { Backend, Entry } from './backend.js'
import { touchAny } from './changes.js'
import type { Host } from './dependencies.js'
import type { BypassReason } from './event-types.js'
import type { Events } from './events.js'
import { currentFrame, mayBeInLoad } from './frames.js'
import { ALONE, runLoop } from './loop.js'
import { noteCacheUse } from './memo-runs.js'
import { reportUnkeyed } from './outer-loads.js'
import type { Policy } from './policy.js'
import type { Item, Request } from './request.js'
import { runUncached } from './run-uncached.js'
import { type EngineSettings, EngineState } from './state.js'
import { ageOf, decodeFor, NOTHING, take } from './take.js'
import { isInTransaction, transactionTakesHits } from './transaction.js'
import { changesAround } from './writes.js'

/** Where every call enters. It sends a request past the cache, serves it from what is at hand, or starts the loop. */
export class Engine extends EngineState {
  /** Turned off, calls just run. Invalidations still go out, since other processes may be reading. */
  #enabled: boolean

  constructor(cache: Host, backend: Backend, events: Events, settings: EngineSettings) {
    super(cache, backend, events, settings)
    this.#enabled = settings.enabled
  }

  /** Gives nothing if a call that is made now may be served and stored. */
  reasonToBypass({ soFar }: Policy): BypassReason | undefined {
    if (!this.#enabled) return 'disabled'
    if (isInTransaction()) return 'transaction'
    return currentFrame()?.isCheck && !soFar.invalidates ? 'verify' : undefined
  }

  /** The shortcut for a hit in the process: it finds the entry without making a request, or a key. */
  serveAlias(policy: Policy, method: object, argument: unknown): Promise<unknown> | undefined {
    if (!this.#enabled || (policy.verify ?? this.verifier.share) || this.holds.current()) return undefined
    if (isAnyContextOpen()) {
      if (mayBeInLoad() || changesAround()) return undefined
      noteCacheUse()
    }
    const entry = this.backend.nearby?.peekAlias(method, argument)
    const value = entry ? decodeFor(policy, entry.snapshot) : NOTHING
    if (value === NOTHING) return undefined
    this.events.hit((entry as Entry).basis.key, policy.source)
    return Promise.resolve(value)
  }

  serve(request: Request): Promise<unknown> {
    const { kind, policy, items, outerLoads } = request
    if (kind === 'write') return this.#bypass(request)
    const reason = this.reasonToBypass(policy)
    const takesHits = reason === 'transaction' && kind === 'read' && transactionTakesHits()
    if (reason && !takesHits) return this.#bypass(request, reason)

    let isSkipped: boolean
    try {
      isSkipped = request.isSkipped()
      // A load depends even on a call that `when` skips.
      if (isSkipped && (reason || !outerLoads)) return this.#bypass(request, reason ?? 'when')
      request.makeKeys(isSkipped)
    } catch (problem) {
      // Such a call may well be given the transaction.
      if (reason) return this.#bypass(request, reason)
      reportUnkeyed(policy.source, problem, outerLoads)
      return this.#bypass(request, 'unkeyable')
    }
    if (takesHits) return this.#serveInTransaction(request)
    if (isSkipped && kind === 'read') this.events.bypassed(policy.source, 'when')

    request.holds = this.holds.current()
    const values = items.map((item) =>
      isSkipped ? ALONE : kind === 'read' ? this.#takeNearby(request, item) : NOTHING,
    )
    return values.some(isOpen) ? runLoop(this, request, values) : Promise.resolve(request.resultOf(values))
  }

  /** Reads fresh entries. That counts as no hit or miss, but a load that is built on them depends on them. */
  async peek(request: Request): Promise<unknown[]> {
    const { items } = request
    request.holds = this.holds.current()
    const values = items.map((item) => take(this.backend.nearby?.peek(item.key), request, item))
    const places = [...values.keys()].filter((place) => values[place] === NOTHING)
    const readings = places.length ? await this.backend.read(places.map((place) => (items[place] as Item).key)) : []
    for (const [index, reading] of readings.entries()) {
      const place = places[index] as number
      if (ageOf(reading) < 0) values[place] = take(reading.entry, request, items[place] as Item, reading.exclusive)
    }
    return values
  }

  async idle(): Promise<void> {
    await this.background.idle()
    await this.verifier.idle()
    await this.backend.idle?.()
  }

  close(): Promise<void> {
    this.#enabled = false
    this.verifier.close()
    return this.backend.close()
  }

  #takeNearby(request: Request, item: Item): unknown {
    const { policy, changes } = request
    const { key } = item
    // The entry is that of the load or the write which made this call, and whose result may well differ.
    const reason = this.flights.encloses(key) ? 'recursion' : changes && touchAny(changes, tokensOfKey(key)) && 'write'
    if (reason) {
      this.events.bypassed(policy.source, reason)
      return ALONE
    }
    const entry = this.backend.nearby?.peek(key, item.alias)
    const value = take(entry, request, item)
    if (value !== NOTHING) this.noteHit(request, item, entry as Entry)
    return value
  }

  /** Under `cachedReads`. What is no hit just runs: it joins no load, and starts no refresh or check. */
  async #serveInTransaction(request: Request): Promise<unknown> {
    const { items, policy, outerLoads } = request
    request.keepArguments()
    const values = await this.peek(request)
    const missing = items.filter((_, place) => values[place] === NOTHING)
    for (const [place, { key }] of items.entries()) if (values[place] !== NOTHING) this.events.hit(key, policy.source)
    if (!missing.length) return request.resultOf(values)

    this.events.bypassed(policy.source, 'transaction')
    outerLoads?.inherit(undefined)
    if (!regainArguments(request, missing)) throw changedArguments(request)
    const loaded = (await runUncached(request, missing, this.invalidator)).values()
    return request.resultOf(values.map((value) => (value === NOTHING ? loaded.next().value : value)))
  }

  async #bypass(request: Request, reason?: BypassReason): Promise<unknown> {
    if (reason && request.kind === 'read') this.events.bypassed(request.policy.source, reason)
    if (reason) request.outerLoads?.inherit(undefined)
    return request.resultOf(await runUncached(request, request.items, this.invalidator))
  }
}

function isOpen(value: unknown): boolean {
  return value === NOTHING || value === ALONE
}
