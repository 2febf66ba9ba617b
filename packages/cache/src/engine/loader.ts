import { parseDuration, warn } from '@wrap/core'
import { slotOf, tokensOfInvalidation } from '../keys/key.js'
import type { Classes } from '../values/classes.js'
import { Snapshot } from '../values/snapshot.js'
import type { Backend, Claim, Needs, Reading } from './backend.js'
import type { Call } from './call.js'
import type { Events } from './events.js'
import { Flight, nextMoment, type Outcome } from './flight.js'
import type { Invalidator } from './invalidator.js'
import { enclosingLoads, runAsLoad } from './nesting.js'
import type { Policy } from './policy.js'
import { take, UNREADABLE } from './take.js'

/** Stands in for a `ttl` that is a function, until it has given one. */
const GUESSED_TTL = 86_400_000

/** A method's result, and what is to be kept of it. */
interface Loaded {
  readonly result: unknown
  readonly snapshot?: Snapshot
  readonly ttl: number
}

/** Runs methods and stores their results, and knows which are running. */
export class Loader {
  /** The loads of each slot, oldest first. There are several when one has been invalidated, or is overdue. */
  readonly #flights = new Map<string, readonly Flight[]>()

  constructor(
    private readonly backend: Backend,
    private readonly events: Events,
    private readonly invalidator: Invalidator,
    private readonly classes: Classes,
    private readonly defaultTtl: number,
  ) {}

  /** The newest load of a call's entry. */
  flightOf({ key }: Call): Flight | undefined {
    return this.#flights.size ? this.#flights.get(slotOf(key))?.at(-1) : undefined
  }

  /** Whether a call comes from a load of its own entry: a method that calls itself, or an override that calls `super`. */
  isNested({ key }: Pick<Call, 'key'>): boolean {
    const enclosing = enclosingLoads()
    return enclosing.length > 0 && !!this.#flights.get(slotOf(key))?.some(({ id }) => enclosing.includes(id))
  }

  /**
   * Loads a call's entry, as a flight that others can join.
   *
   * @param wait How long to wait if another process is loading it. With none, that process is left to it.
   */
  async load(call: Call, reading: Reading, wait?: number): Promise<unknown> {
    const slot = slotOf(call.key)
    const flight = new Flight()
    this.#flights.set(slot, [...(this.#flights.get(slot) ?? []), flight])
    let outcome: Outcome = {}
    let claim: Claim | undefined
    try {
      claim = await this.backend.claim(call.key, reading, this.#needsOf(call, wait ?? 0))
      const found = claim.entry ? take(claim.entry.snapshot, call.policy) : UNREADABLE
      if (found !== UNREADABLE) {
        flight.begin(flight.id, claim.tokens)
        outcome = { snapshot: claim.entry?.snapshot }
        return found
      }
      if (claim.contested && wait === undefined) return undefined

      flight.begin(nextMoment(), claim.tokens)
      const { result, snapshot } = await this.#runAndStore(call, flight, claim)
      outcome = { snapshot }
      return result
    } catch (error) {
      outcome = { error }
      throw error
    } finally {
      claim?.lease?.release()
      const others = this.#flights.get(slot)?.filter((other) => other !== flight)
      if (others?.length) this.#flights.set(slot, others)
      else this.#flights.delete(slot)
      flight.end(outcome)
    }
  }

  async #runAndStore(call: Call, flight: Flight, claim: Claim): Promise<Loaded> {
    const { policy, run, invalidation } = call
    this.events.stats.loads++
    let fulfilled = 0
    const load = async (): Promise<Loaded> => {
      const result = await runAsLoad(flight.id, run)
      fulfilled = Date.now()
      return this.#capture(result, policy)
    }
    const loaded = await this.invalidator.after(load, invalidation, policy.source, claim)
    const { snapshot, ttl } = loaded

    policy.longest.load = Math.max(policy.longest.load, performance.now() - flight.since)
    if (snapshot && ttl) {
      policy.longest.ttl = Math.max(policy.longest.ttl ?? 0, ttl)
      await claim.lease?.write({ snapshot, freshUntil: fulfilled + ttl }, ttl + staleTimeOf(policy))
    }
    return loaded
  }

  /** Takes the snapshot at once, before anyone can change the result. */
  #capture(result: unknown, { source, serialize, unless, ttl = this.defaultTtl }: Policy): Loaded {
    let unwanted = false
    try {
      unwanted = !!unless?.(result)
      const snapshot = Snapshot.of(result, serialize, this.classes)
      if (unwanted) return { result, snapshot, ttl: 0 }
      return {
        result,
        snapshot,
        ttl: typeof ttl === 'number' ? ttl : parseDuration(ttl(result), "the ttl function's result"),
      }
    } catch (problem) {
      if (!unwanted) warn(source, problem, 'The result was not stored.')
      return { result, ttl: 0 }
    }
  }

  #needsOf({ policy, invalidation }: Call, wait: number): Needs {
    const { ttl = this.defaultTtl, longest, maxWait } = policy
    return {
      lifetime: (typeof ttl === 'number' ? ttl : (longest.ttl ?? GUESSED_TTL)) + staleTimeOf(policy),
      loadTime: longest.load,
      servesStale: staleTimeOf(policy) > 0,
      invalidates: invalidation ? tokensOfInvalidation(invalidation) : [],
      wait,
      maxWait,
    }
  }
}

function staleTimeOf({ staleWhileRevalidate, staleIfError }: Policy): number {
  return Math.max(staleWhileRevalidate, staleIfError)
}
