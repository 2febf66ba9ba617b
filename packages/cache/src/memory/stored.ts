import type { Entry } from '../engine/backend.js'
import type { Key } from '../keys/key.js'
import type { Token } from './token-table.js'

/** An entry in this process. */
export interface Stored extends Entry {
  readonly key: Key
  readonly keptUntil: number
  /** An estimate. */
  readonly bytes: number
  /** What it lives by. In a local tier these are not the tokens of its basis, which are those in Redis. */
  readonly tokens: readonly Token[]
  /** For `TokenTable.stillStands`. */
  checkedAt: number
}
