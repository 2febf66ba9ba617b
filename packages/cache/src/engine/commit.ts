import { WrapError, warn } from '@wrap/core'
import { type Invalidation, type Key, tokensOfInvalidation, tokensOfKey } from '../keys/key.js'
import type { Claim, MaybePromise, Reading, Write } from './backend.js'
import type { Captured } from './capture.js'
import type { Slot } from './flight.js'
import { type Policy, staleTimeOf } from './policy.js'
import type { EngineState } from './state.js'

/** The value that a load has for one key. */
export interface Loaded {
  readonly slot: Slot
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
  const { soFar, source } = policy
  const writes: Write[] = []
  const slots: Slot[] = []
  for (const { slot, value, replaces } of loaded) {
    const { snapshot, ttl, fulfilled } = value
    const { key, place, basis } = slot
    // An absence that is not to be kept still ends the old item, or the stale modes would go on serving that.
    const endsOld = replaces.entry !== undefined && snapshot?.form === 'absent'
    if (slot.isOutdated || !snapshot || !basis || !(ttl || endsOld)) continue
    if (snapshot.form !== 'absent') soFar.longestTtl = Math.max(soFar.longestTtl ?? 0, ttl)
    if (replaces.mayHaveRival) engine.tagConflicts.noteWrite(key, source)
    writes.push({ snapshot, freshUntil: fulfilled + ttl, basis, place, lifetime: ttl ? ttl + staleTimeOf(policy) : 1 })
    slots.push(slot)
  }
  if (!writes.length) return

  function note(outcomes: readonly (boolean | WrapError)[]): void {
    slots.forEach((slot, index) => {
      const outcome = outcomes[index]
      slot.isStored = outcome === true
      if (typeof outcome === 'object') warn(source, outcome, 'The result was not stored.')
    })
  }
  const outcomes = claim.commit(writes)
  return outcomes instanceof Promise ? outcomes.then(note) : note(outcomes)
}

/** An entry is spared only from what its method was known to invalidate, of what it was known to depend on. */
export function warnIfItUndoes(
  { source }: Policy,
  invalidation: Invalidation,
  key: Key,
  spared: ReadonlySet<string> | undefined,
  discovered: readonly string[],
): void {
  const exposed = new Set([...tokensOfKey(key).filter((name) => !spared?.has(name)), ...discovered])
  if (!tokensOfInvalidation(invalidation).some((name) => exposed.has(name))) return
  const problem = new WrapError(
    'SELF_INVALIDATED',
    'the method invalidates what its own result depends on. If a cached call brings that in, set inherit: false. If return does, name it from the arguments instead.',
  )
  warn(source, problem, 'The result will not be served, so each call runs the method.')
}
