import type { Snapshot } from '../values/snapshot.js'
import { sameTokens, type Tokens } from './backend.js'

let moments = 0

/** Orders what happens in this process. Unlike a clock it never repeats, nor goes back. */
export function nextMoment(): number {
  return ++moments
}

/** How a load ended. Without a snapshot or an error, its result could not be shared. */
export type Outcome = { readonly snapshot?: Snapshot | undefined } | { readonly error: unknown }

/** One load, which other callers in the process may share. */
export class Flight {
  readonly id = nextMoment()
  readonly since = performance.now()
  readonly outcome: Promise<Outcome>
  end!: (outcome: Outcome) => void
  /**
   * `overdue`: a caller has waited `maxWait` in vain, so no other joins it. `overtaken`: a newer load has ended, so it
   * does not store its older result either.
   */
  state: 'open' | 'overdue' | 'overtaken' = 'open'
  #began = Infinity
  #tokens: Tokens | undefined

  constructor() {
    this.outcome = new Promise((resolve) => {
      this.end = resolve
    })
  }

  /** Records that the result reflects nothing older than `moment`, and stands under `tokens`. */
  begin(moment: number, tokens: Tokens | undefined): void {
    this.#began = moment
    this.#tokens = tokens
  }

  /**
   * Whether no invalidation can have come between the beginning of the load and the start of a call: because the load
   * began later, or because the call found its tokens unchanged. Before the load begins, the answer is provisional.
   */
  suits(callStart: number, tokensSeen: Tokens | undefined): boolean {
    return this.#began > callStart || sameTokens(this.#tokens, tokensSeen)
  }
}
