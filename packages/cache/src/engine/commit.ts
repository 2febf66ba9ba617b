import { type WrapError, warn } from '@wrap/core'
import type { Claim, MaybePromise, Reading, Write } from './backend.js'
import type { Captured } from './capture.js'
import type { FlightPart } from './flight.js'
import type { Policy } from './policy.js'
import type { EngineState } from './state.js'

/** The value that a load has for one key. */
export interface Loaded {
  readonly part: FlightPart
  readonly value: Captured
  readonly replaces: Reading
}

/** Stores the values that are to be kept, and that the backend can vouch for. Gives nothing if there is no need to wait. */
export function commit(
  engine: EngineState,
  policy: Policy,
  claim: Claim,
  loaded: readonly Loaded[],
): MaybePromise<void> {
  const { source } = policy
  const writes: Write[] = []
  const parts: FlightPart[] = []
  for (const { part, value, replaces } of loaded) {
    const { snapshot, freshUntil, lifetime } = value
    const { key, place, basis } = part
    // An absence that is not to be kept still ends the old item, or the stale modes would go on serving that.
    const endsOld = replaces.entry !== undefined && snapshot?.form === 'absent'
    if (part.isOutdated || !snapshot || !basis || !(lifetime || endsOld)) continue
    if (replaces.mayHaveRival) engine.tagConflicts.noteWrite(key, source)
    writes.push({ snapshot, freshUntil: lifetime ? freshUntil : Date.now(), basis, place, lifetime: lifetime || 1 })
    parts.push(part)
  }
  if (!writes.length) return

  function note(outcomes: readonly (boolean | WrapError)[]): void {
    parts.forEach((part, index) => {
      const outcome = outcomes[index]
      part.isStored = outcome === true
      if (typeof outcome === 'object') warn(source, outcome, 'The result was not stored.')
    })
  }
  const outcomes = claim.commit(writes)
  return outcomes instanceof Promise ? outcomes.then(note) : note(outcomes)
}
