import type { Key } from '../keys/key.js'
import { nextMoment } from '../scheduling/moment.js'
import type { Snapshot } from '../values/snapshot.js'
import type { Backend, Claim, MaybePromise } from './backend.js'
import { type Basis, sameTokens, type Tokens } from './basis.js'
import type { Dependencies } from './dependencies.js'
import type { Request } from './request.js'
import { NO_TOKENS, TokenList } from './token-list.js'

/** A flight as far as it concerns one of its keys. */
export class FlightPart {
  /** Set when a newer load has the result, something discovered was invalidated, or two puts overlap. It stores nothing. */
  isOutdated = false
  /** That of the latest load which was started because this one is overdue. */
  successor: FlightPart | undefined
  /** The key's tokens as the load began. */
  tokens: Tokens | undefined
  /** These two are set as the load ends. Without a snapshot its value cannot be shared, and without a basis not stored. */
  snapshot: Snapshot | undefined
  basis: Basis | undefined
  freshUntil = Infinity
  isStale = false
  isStored = false

  constructor(
    readonly flight: Flight,
    readonly key: Key,
    readonly place: number,
  ) {}

  get isJoinable(): boolean {
    return !this.isOutdated && !this.flight.isOverdue
  }

  /**
   * Whether no invalidation of the key's own tokens can have come between the beginning of the load and the start of a
   * call: because the load began later, or because the call found those tokens unchanged, or as the load renewed them.
   * Before the load begins, the answer is provisional.
   */
  suits(callStart: number, tokensSeen: Tokens | undefined): boolean {
    const { began, claim } = this.flight
    return began > callStart || sameTokens(this.tokens, tokensSeen) || sameTokens(claim?.tokens[this.place], tokensSeen)
  }
}

/** A look at the tokens that a load had discovered by then. It serves every call that started before it. */
interface TokenCheck {
  readonly tokens: TokenList
  readonly count: number
  readonly moment: number
  readonly passed: MaybePromise<boolean>
}

/** A load as the other calls in the process see it, which may share it. */
export class Flight {
  readonly parts: readonly FlightPart[]
  /** The result reflects nothing older than this moment. */
  began = Infinity
  /** When its method started, by `performance.now()`. Until then it waits for the store, or for another process. */
  runningSince: number | undefined
  /** An `abandoned` load ended for a reason of its caller's own, so another caller can take over. */
  outcome: 'returned' | 'threw' | 'abandoned' | undefined
  error: unknown
  /** Set once it has run for a caller's `maxWait`. */
  isOverdue = false
  claim: Claim | undefined
  #dependencies: Dependencies | undefined
  #discoveredAtEnd: TokenList | undefined
  #check: TokenCheck | undefined
  #watchers: Set<() => void> | undefined
  /** The claim keeps the results' tokens in being until each caller has handed them to its own outer loads. */
  #callers = 1

  /** @param id That of the frame which its method runs in. The runs of one list have the same. */
  constructor(
    private readonly backend: Backend,
    readonly id: number,
    readonly request: Request,
    keys: readonly Key[],
  ) {
    this.parts = keys.map((key, place) => new FlightPart(this, key, place))
  }

  begin(moment: number, dependencies?: Dependencies): void {
    this.runningSince = performance.now()
    this.began = moment
    this.#dependencies = dependencies
    for (const part of this.parts) part.tokens = this.claim?.tokens[part.place]
  }

  end(outcome: NonNullable<Flight['outcome']>): void {
    this.outcome = outcome
    this.claim?.unlock?.(outcome !== 'abandoned' && this.parts[0]?.isJoinable ? 'ran its course' : 'cut short')
    this.#tellWatchers()
    this.leave()
  }

  /** Makes way for a successor, here or in another process. */
  giveUp(why: 'overdue' | 'outdated'): void {
    this.claim?.unlock?.('cut short')
    if (why === 'outdated') {
      for (const part of this.parts) part.isOutdated = true
    } else if (!this.isOverdue) {
      this.isOverdue = true
      this.#tellWatchers()
    }
  }

  /** Calls back when the load ends or becomes overdue. Returns a function that stops watching. */
  watch(watcher: () => void): () => void {
    this.#watchers = (this.#watchers ?? new Set()).add(watcher)
    return () => this.#watchers?.delete(watcher)
  }

  /** How much longer it may run before it is overdue. */
  timeLeft(maxWait: number): number {
    return this.runningSince === undefined ? maxWait : this.runningSince + maxWait - performance.now()
  }

  enter(): void {
    this.#callers++
  }

  leave(): void {
    if (--this.#callers > 0) return
    this.claim?.release?.()
    this.claim = undefined
  }

  /** As `FlightPart.suits`, for the tokens that the load has discovered, which no call has seen. Final once the load has ended. */
  discoveriesSuit(callStart: number): MaybePromise<boolean> {
    if (this.began > callStart) return true
    const tokens = this.outcome ? this.#allDiscovered() : this.#dependencies?.isSound && this.#dependencies.tokens
    if (!tokens) return false
    if (!tokens.size) return true

    const last = this.#check
    if (last?.tokens === tokens && last.count === tokens.size && last.moment > callStart) return last.passed
    this.#check = { tokens, count: tokens.size, moment: nextMoment(), passed: this.backend.areCurrent(tokens) }
    return this.#check.passed
  }

  #allDiscovered(): TokenList {
    const [first = NO_TOKENS, ...others] = this.#discoveredAtEnd
      ? [this.#discoveredAtEnd]
      : new Set(this.parts.flatMap(({ basis }) => basis?.discovered ?? []))
    const all = others.length ? new TokenList(first.names(), first.tokens()) : first
    for (const list of others)
      for (let place = 0; place < list.size; place++) all.add(list.nameAt(place), list.tokenAt(place))
    this.#discoveredAtEnd = all
    return all
  }

  #tellWatchers(): void {
    if (this.#watchers) for (const watcher of this.#watchers) watcher()
  }
}
