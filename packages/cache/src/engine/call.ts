import type { Invalidation, Key } from '../keys/key.js'
import type { Alias } from './backend.js'
import type { Policy } from './policy.js'

/** One request for a result. */
export interface Call {
  readonly key: Key
  readonly alias?: Alias | undefined
  readonly policy: Policy
  /** What to invalidate if the method really runs. */
  readonly invalidation?: Invalidation | undefined
  /** Whether the key still fits the arguments and the object, which their owner may have changed since the call. */
  isUnchanged(): boolean
  /** Runs the method. Rejects, and never throws. */
  run(): Promise<unknown>
}
