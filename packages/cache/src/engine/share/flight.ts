import type { Key } from '../../keys/key.js'
import { nextMoment } from '../../scheduling/time.js'
import type { Snapshot } from '../../values/snapshot.js'
import { type Basis, NONE } from '../basis.js'
import type { Dependencies, Freshness } from '../context/dependencies.js'
import type { Request } from '../request/request.js'
import type { Claim, MaybePromise, Store } from '../store.js'

/** What a load has for one key. */
export interface Loaded extends Freshness {
  /** The method's own, which only its caller gets. */
  readonly result?: unknown
  /** Absent when the result cannot even be shared. */
  readonly snapshot?: Snapshot | undefined
  /** How long to keep it: while it is fresh, and then for the stale modes. */
  readonly lifetime: number
  /** Set by `standOn`, unless nothing can vouch for the result. */
  basis?: Basis | undefined
}

/** An `abandoned` load ended for a reason of its caller's own, so another caller can take over. */
export type Outcome = { readonly kind: 'returned' | 'abandoned' } | { readonly kind: 'threw'; readonly error: unknown }

/** @param began The result reflects nothing older than this moment. */
type State =
  | { readonly is: 'claiming' }
  | {
      readonly is: 'running'
      readonly began: number
      /** By `performance.now()`. */
      readonly since: number
      readonly claim: Claim
      readonly dependencies: Dependencies
    }
  | { readonly is: 'ended'; readonly began: number; readonly outcome: Outcome }

const CLAIMING: State = { is: 'claiming' }

/** A flight as far as it concerns one of its keys. */
export class FlightPart {
  /** Set when a newer load has the result, or two puts overlap. It stores nothing. */
  isOutdated = false
  /** Set when a call has found that it may rest on something invalidated. */
  isInDoubt = false
  /** That of the latest load which was started because this one is overdue. */
  successor: FlightPart | undefined
  /** Set once the method has settled, or another process's entry has turned up. */
  loaded: Loaded | undefined

  constructor(
    readonly flight: Flight,
    readonly key: Key,
    readonly place: number,
  ) {}

  get isJoinable(): boolean {
    return !this.isOutdated && !this.isInDoubt && !this.flight.isOverdue
  }
}

/** A load as the other calls in the process see it, which may share it. Only that load moves its state on. */
export class Flight {
  /** That of the frame which its method runs in. The runs of one list have the same. */
  readonly id: number
  readonly parts: FlightPart[] = []
  /** Set once it has run for a caller's `maxWait`. */
  isOverdue = false
  #state = CLAIMING
  /** A look at a basis serves every call that started before it. */
  #checks: Map<Basis, { readonly moment: number; readonly passed: MaybePromise<boolean> }> | undefined
  #watchers: Set<() => void> | undefined

  constructor(
    private readonly store: Store,
    readonly request: Request,
  ) {
    this.id = request.start
  }

  get outcome(): Outcome | undefined {
    return this.#state.is === 'ended' ? this.#state.outcome : undefined
  }

  get hasStarted(): boolean {
    return this.#state.is !== 'claiming'
  }

  begin(since: number, claim: Claim, dependencies: Dependencies): void {
    this.#state = { is: 'running', began: nextMoment(), since, claim, dependencies }
  }

  end(outcome: Outcome): void {
    const state = this.#state
    // What it has from another process is no older than its own call.
    this.#state = { is: 'ended', began: state.is === 'claiming' ? this.id : state.began, outcome }
    if (state.is === 'running')
      state.claim.unlock?.(outcome.kind !== 'abandoned' && this.parts[0]?.isJoinable ? 'ran its course' : 'cut short')
    if (this.#watchers) for (const watcher of this.#watchers) watcher()
  }

  /** Makes way for a successor, here or in another process. */
  giveUp(): void {
    this.#unlock()
    if (this.isOverdue) return
    this.isOverdue = true
    for (const watcher of this.#watchers ?? NONE) watcher()
  }

  /** Calls back when the load ends or becomes overdue. Returns a function that stops watching. */
  watch(watcher: () => void): () => void {
    this.#watchers = (this.#watchers ?? new Set()).add(watcher)
    return () => this.#watchers?.delete(watcher)
  }

  /** How much longer it may run before it is overdue. Its time starts when its method does. */
  timeLeft(maxWait: number): number {
    return this.#state.is === 'running' ? this.#state.since + maxWait - performance.now() : maxWait
  }

  /** Before the load begins, the answer is provisional. */
  beginsAfter(callStart: number): boolean {
    return this.#state.is === 'claiming' || this.#state.began > callStart
  }

  /**
   * Whether no invalidation can have come between the beginning of the load and the start of a call: because the load began
   * later, or by a look at what it stands on. Final once the load has ended.
   */
  async suits(part: FlightPart, callStart: number): Promise<boolean> {
    if (this.beginsAfter(callStart)) return true
    const bases = this.basesSoFar(part)
    const passed = await Promise.all(bases.map((basis) => this.#check(basis, callStart)))
    if (bases.length && !passed.includes(false)) return true
    part.isInDoubt = true
    this.#unlock()
    return false
  }

  /** Gives none if nothing can vouch for the key's value. */
  basesSoFar({ place, loaded }: FlightPart): readonly Basis[] {
    const state = this.#state
    if (state.is === 'claiming') return NONE
    if (state.is === 'ended') {
      // Apart, since most have been looked at already, and a list's keys have some in common.
      const basis = loaded?.basis
      return !basis ? NONE : basis.names.length ? [basis] : basis.parts
    }
    const [own, { basis, isSound }] = [state.claim.bases[place], state.dependencies]
    return !own || !isSound ? NONE : basis ? [own, basis] : [own]
  }

  #check(basis: Basis, callStart: number): MaybePromise<boolean> {
    const last = this.#checks?.get(basis)
    if (last && last.moment > callStart) return last.passed
    const check = { moment: nextMoment(), passed: this.store.holds(basis) }
    this.#checks = (this.#checks ?? new Map()).set(basis, check)
    return check.passed
  }

  #unlock(): void {
    if (this.#state.is === 'running') this.#state.claim.unlock?.('cut short')
  }
}
