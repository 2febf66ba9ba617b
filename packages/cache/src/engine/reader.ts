import { WrapError } from '@wrap/core'
import type { Backend, Reading } from './backend.js'
import type { Call } from './call.js'
import type { Events } from './events.js'
import { type Flight, nextMoment } from './flight.js'
import type { Invalidator } from './invalidator.js'
import type { Loader } from './loader.js'
import type { Policy } from './policy.js'
import { take, takeRead, UNREADABLE } from './take.js'
import { TIMED_OUT, timeLimit } from './time-limit.js'

/** Decides how each call is served: by a fresh entry, a stale one, another call's load, or a load of its own. */
export class Reader {
  constructor(
    private readonly backend: Backend,
    private readonly events: Events,
    private readonly loader: Loader,
    private readonly invalidator: Invalidator,
  ) {}

  /** Serves a call from an entry that has its alias, if there is one. */
  serveAlias(policy: Policy, argument: unknown): Promise<unknown> | undefined {
    const entry = this.backend.nearby?.peekAlias(policy, argument)
    if (!entry || this.loader.flights.encloses(entry.key)) return undefined
    const value = take(entry.snapshot, policy)
    if (value === UNREADABLE) return undefined
    this.events.hit(entry.key.text, policy.source)
    return Promise.resolve(value)
  }

  serve(call: Call): Promise<unknown> {
    // The entry belongs to the outer call, whose result may well differ.
    if (this.loader.flights.encloses(call.key)) return this.invalidator.run(call)

    const snapshot = this.backend.nearby?.peek(call.key, call.alias)
    const value = snapshot ? take(snapshot, call.policy) : UNREADABLE
    if (value === UNREADABLE) return this.#lookUp(call)
    this.events.hit(call.key.text, call.policy.source)
    return Promise.resolve(value)
  }

  async #lookUp(call: Call): Promise<unknown> {
    const { key, policy } = call
    const start = nextMoment()
    // A load that ends while the store is being asked is too late for the answer, and is gone afterwards.
    const earlier = this.loader.flights.newest(call.key)
    const read = this.backend.read(key)
    const reading = read instanceof Promise ? await read : read

    const age = ageOf(reading)
    const value = age < policy.staleWhileRevalidate ? takeRead(reading, call.policy) : UNREADABLE
    if (value !== UNREADABLE) {
      if (age < 0) this.events.hit(key.text, policy.source)
      else this.#serveStale(call, reading, start)
      return value
    }

    this.events.miss(key.text, policy.source)
    try {
      return await this.#joinOrLoad(call, reading, start, this.loader.flights.newest(call.key) ?? earlier)
    } catch (error) {
      if (age >= policy.staleIfError) throw error
      // Asked again, since the entry may have been invalidated while the method ran.
      const latest = await this.backend.read(key)
      const fallback = ageOf(latest) < policy.staleIfError ? takeRead(latest, call.policy) : UNREADABLE
      if (fallback === UNREADABLE) throw error
      this.events.stale(key.text, policy.source)
      this.#reportFailedRefresh(error, call)
      return fallback
    }
  }

  async #joinOrLoad(call: Call, reading: Reading, start: number, first: Flight | undefined): Promise<unknown> {
    const { key, policy } = call
    if (!first?.suits(start, reading.tokens)) return this.loader.load(call, reading, policy.maxWait)

    const deadline = performance.now() + policy.maxWait
    for (
      let flight: Flight | undefined = first;
      flight?.suits(start, reading.tokens);
      flight = this.loader.flights.newest(call.key)
    ) {
      const outcome = await timeLimit(flight.outcome, deadline - performance.now())
      if (outcome === TIMED_OUT) {
        if (flight.state === 'open') flight.state = 'overdue'
        break
      }
      if (!flight.suits(start, reading.tokens)) continue
      if ('error' in outcome) throw outcome.error
      const value = outcome.snapshot ? take(outcome.snapshot, call.policy) : UNREADABLE
      return value === UNREADABLE ? this.invalidator.run(call) : value
    }

    // What was read before the wait is out of date.
    const latest = await this.backend.read(key)
    const value = ageOf(latest) < 0 ? takeRead(latest, call.policy) : UNREADABLE
    return value === UNREADABLE ? this.loader.load(call, latest, Math.max(0, deadline - performance.now())) : value
  }

  #serveStale(call: Call, reading: Reading, start: number): void {
    this.events.stale(call.key.text, call.policy.source)
    if (this.loader.flights.newest(call.key)?.suits(start, reading.tokens)) return
    this.loader.refresh(call, reading).catch((error) => this.#reportFailedRefresh(error, call))
  }

  #reportFailedRefresh(cause: unknown, { policy }: Call): void {
    const message = 'a refresh failed, so the old result was served. Its error is the cause of this one.'
    this.events.failed(new WrapError('REFRESH_FAILED', message, { cause }), policy.source)
  }
}

/** How far the entry is past its `ttl`: negative while it is fresh, and infinite when there is none. */
function ageOf({ entry }: Reading): number {
  return entry ? Date.now() - entry.freshUntil : Infinity
}
