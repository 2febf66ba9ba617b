import { Verifier } from '../../diagnostics/verifier.js'
import { namesOfKey } from '../../keys/key.js'
import { isAnyContextOpen } from '../../scheduling/async-context.js'
import { touchAny } from '../context/changes.js'
import { currentFrame, mayBeInLoad } from '../context/frames.js'
import { noteCacheUse } from '../context/hidden-inputs.js'
import { reportUnkeyed } from '../context/outer-loads.js'
import { changesAround, isInTransaction, transactionTakesHits } from '../context/writes.js'
import type { BypassReason } from '../events.js'
import { runUncached } from '../load/run.js'
import { EngineState } from '../load/state.js'
import type { Policy } from '../policy.js'
import { changedArguments, type Item, type Request, regainArguments } from '../request/request.js'
import { ageOf, decodeFor, NOTHING, take } from '../request/take.js'
import type { Entry } from '../store.js'
import { ALONE, runLoop } from './loop.js'

/** Where every call enters. It sends a request past the cache, serves it from what is at hand, or starts the loop. */
export class Engine extends EngineState {
  /** Turned off, calls just run. Invalidations still go out, since other processes may be reading. */
  #enabled = this.settings.enabled
  readonly #verifier: Verifier = new Verifier(this)
  /** Those of integrations, which need the store until they have closed. */
  readonly closers = new Set<() => Promise<void>>()

  /** Gives nothing if a call that is made now may be served and stored. */
  reasonToBypass({ soFar }: Policy): BypassReason | undefined {
    if (!this.#enabled) return 'disabled'
    if (isInTransaction()) return 'transaction'
    return currentFrame()?.isCheck && !soFar.invalidates ? 'verify' : undefined
  }

  /** The shortcut for a hit in the process: it finds the entry without making a request, or a key. */
  serveAlias(policy: Policy, method: object, argument: unknown): Promise<unknown> | undefined {
    if (!this.#enabled || (policy.verify ?? this.settings.verify) || (this.holds.all.size && this.holds.current()))
      return undefined
    if (isAnyContextOpen()) {
      if (mayBeInLoad() || changesAround()) return undefined
      noteCacheUse()
    }
    const entry = this.store.nearby?.peekAlias(method, argument)
    const value = entry ? decodeFor(policy, entry.snapshot) : NOTHING
    if (value === NOTHING) return undefined
    this.events.hit((entry as Entry).key, policy.source)
    return Promise.resolve(value)
  }

  serve(request: Request): Promise<unknown> {
    const { kind, policy, items, outerLoads } = request
    if (kind === 'write') return this.#bypass(request)
    const reason = this.#enabled && !request.mayBeInContext ? undefined : this.reasonToBypass(policy)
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

    if (this.holds.all.size) request.holds = this.holds.current()
    const values: unknown[] = []
    let isServed = true
    for (const item of items) {
      let value: unknown = isSkipped || (request.mayBeInContext && this.#isOwnEntry(request, item)) ? ALONE : NOTHING
      const entry = value === NOTHING && kind === 'read' && this.store.nearby?.peek(item.key, item.alias)
      if (entry) value = take(entry, request, item)
      if (entry && value !== NOTHING) this.noteHit(request, item, entry)
      isServed &&= value !== NOTHING && value !== ALONE
      values.push(value)
    }
    return isServed ? Promise.resolve(request.resultOf(values)) : runLoop(this, request, values)
  }

  noteHit(request: Request, item: Item, entry: Entry): void {
    this.events.hit(item.key, request.policy.source)
    const share = request.policy.verify ?? this.settings.verify
    if (share && Math.random() < share) this.#verifier.check(request, item, entry)
  }

  /** Reads fresh entries. That counts as no hit or miss, but a load that is built on them depends on them. */
  async peek(request: Request): Promise<unknown[]> {
    const { items } = request
    request.holds = this.holds.current()
    const values = items.map((item) => take(this.store.nearby?.peek(item.key), request, item))
    const places = [...values.keys()].filter((place) => values[place] === NOTHING)
    const readings = places.length ? await this.store.read(places.map((place) => (items[place] as Item).key)) : []
    for (const [index, reading] of readings.entries()) {
      const place = places[index] as number
      if (ageOf(reading) < 0) values[place] = take(reading.entry, request, items[place] as Item, reading.isExclusive)
    }
    return values
  }

  async idle(): Promise<void> {
    await this.background.idle()
    await this.#verifier.idle()
    await this.store.idle?.()
  }

  async close(): Promise<void> {
    this.#enabled = false
    this.#verifier.close()
    if (this.closers.size) await Promise.allSettled(Array.from(this.closers, async (close) => close()))
    await this.store.close()
  }

  /** Whether the entry is that of the load or the write which made this read, and whose result may well differ. */
  #isOwnEntry({ kind, policy, changes }: Request, { key }: Item): boolean {
    if (kind !== 'read') return false
    const reason = this.flights.encloses(key) ? 'recursion' : changes && touchAny(changes, namesOfKey(key)) && 'write'
    if (reason) this.events.bypassed(policy.source, reason)
    return !!reason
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
