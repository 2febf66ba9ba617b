import { warn } from '@wrap/core'
import type { Snapshot } from '../values/snapshot.js'
import type { Reading } from './backend.js'
import type { Policy } from './policy.js'

/** Stands for a result that is absent or cannot be decoded. Either way, the method has to run. */
export const UNREADABLE: unique symbol = Symbol()

export function takeRead({ entry, exclusive }: Reading, policy: Policy): unknown {
  if (!entry) return UNREADABLE
  return exclusive && entry.snapshot.form === 'json' ? entry.snapshot.data : take(entry.snapshot, policy)
}

export function take(snapshot: Snapshot, policy: Policy): unknown {
  try {
    return snapshot.take()
  } catch (problem) {
    warn(policy.source, problem, 'A stored result could not be decoded, and counted as a miss.')
    return UNREADABLE
  }
}
