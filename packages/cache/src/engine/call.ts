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
  /** Runs the method. Rejects, and never throws. */
  run(): Promise<unknown>
}
