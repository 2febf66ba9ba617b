import type { Contender as Entrant } from '../cases/case.js'

export interface Contender extends Entrant {
  /** A file in `peers`. */
  readonly peer?: string
  /** How its carts learn that a product has changed. With `keys only` they do not. */
  readonly plan?: 'nested' | 'exact' | 'broad' | 'parts' | 'keys only'
}

function peer(peer: string, plan: Contender['plan'], variant?: 'local'): Contender {
  return { name: `${peer}${variant ? ' with L1' : ''}, ${plan}`, role: 'peer', module: 'peers', peer, plan, variant }
}

function ours(plan: 'parts' | 'nested', variant?: 'leased' | 'strict'): Contender {
  return { name: `@wrap${variant ? ` ${variant}` : ''}, ${plan}`, role: 'ours', module: 'wrap', plan, variant }
}

export const parts = ours('parts')
export const leasedParts = ours('parts', 'leased')
export const nested = ours('nested')
export const leasedNested = ours('nested', 'leased')
export const wrapPg: Contender = { name: '@wrap/pg', role: 'ours', module: 'wrap-pg' }
export const bentocache = peer('bentocache', 'parts', 'local')
export const cacheManager = peer('cache-manager', 'parts')

/** Each peer has its fastest plan. `cacheable, broad` is the fastest that has come through a run with no stale read. */
export const CONTENDERS: readonly Contender[] = [
  leasedParts,
  parts,
  leasedNested,
  ours('nested', 'strict'),
  nested,
  wrapPg,
  bentocache,
  cacheManager,
  peer('cache-manager', 'keys only'),
  peer('async-cache-dedupe', 'exact'),
  peer('cacheable', 'exact'),
  peer('cacheable', 'broad'),
  { name: 'no cache', role: 'floor', module: 'none' },
]
