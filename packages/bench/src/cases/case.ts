import type { CacheWork } from '../cache/trials.js'
import type { MemoWork } from '../memo/trials.js'
import type { Setup } from '../peers/peer.js'
import type { SqlWork } from '../sql/trials.js'

export interface Contender {
  readonly name: string
  /** A floor is a point of reference, and a twin is one of ours from another checkout. Neither counts as a peer. */
  readonly role: 'ours' | 'twin' | 'peer' | 'floor'
  /** Its file: for a cache from `src`, and otherwise in the `libraries` of the memoizers or the shop. */
  readonly module: string
  readonly variant?: Setup['variant']
  /** Where a twin's packages are. */
  readonly checkout?: string
  /** Whether another process invalidates unrelated entries during its rounds. */
  readonly busy?: boolean
  /** What the case asks for and the library does not do. It is measured all the same. */
  readonly lacks?: readonly ('tags' | 'a private copy')[]
}

export interface Target {
  readonly of: Contender
  readonly atMost: number
  /** What our figure is divided by. With none, the target is for the figure itself. */
  readonly times?: Contender | 'the fastest peer'
}

export type Unit = 'time' | 'bytes' | 'stale reads' | 'round trips' | 'commands'

export interface Case {
  readonly id: string
  readonly title: string
  readonly unit: Unit
  readonly work: MemoWork | CacheWork | SqlWork
  readonly contenders: readonly Contender[]
  readonly targets?: readonly Target[] | undefined
  /** Those of ours whose figures the docs give. */
  readonly quoted?: readonly Contender[] | undefined
}

export type Column = Case & { readonly column: string }

/** Cases that are reported in one table, with a column for each. */
export interface Group {
  readonly title: string
  readonly cases: readonly Column[]
}

/** What one worker process is to measure. */
export interface Job {
  readonly work: Case['work']
  readonly contender: Contender
  readonly redisUrl: string | undefined
  readonly postgresUrl: string | undefined
}

export function needsRedis(work: Case['work']): boolean {
  return work.family === 'sql' || (work.family === 'cache' && work.store === 'redis')
}
