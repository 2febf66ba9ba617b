import type { Contender as Entrant } from '../cases/case.js'

export interface Contender extends Entrant {
  /** A file in `peers`. */
  readonly peer?: string
  /** How a peer's carts learn that a product has changed. With `keys only` they do not. */
  readonly plan?: 'exact' | 'broad' | 'parts' | 'keys only'
}

function peer(peer: string, plan: Contender['plan'], variant?: 'local'): Contender {
  return { name: `${peer}${variant ? ' with L1' : ''}, ${plan}`, role: 'peer', module: 'peers', peer, plan, variant }
}

export const wrap: Contender = { name: '@wrap', role: 'ours', module: 'wrap' }
export const leased: Contender = { ...wrap, name: '@wrap, leased', variant: 'leased' }
export const wrapPg: Contender = { ...wrap, name: '@wrap/pg', module: 'wrap-pg' }
export const bentocache = peer('bentocache', 'parts', 'local')
export const cacheManager = peer('cache-manager', 'parts')

/** Each peer has its fastest plan. `cacheable, broad` is the fastest that has come through a run with no stale read. */
export const CONTENDERS: readonly Contender[] = [
  leased,
  { ...wrap, name: '@wrap, strict', variant: 'strict' },
  wrap,
  wrapPg,
  bentocache,
  cacheManager,
  peer('cache-manager', 'keys only'),
  peer('async-cache-dedupe', 'exact'),
  peer('cacheable', 'exact'),
  peer('cacheable', 'broad'),
  { name: 'no cache', role: 'floor', module: 'none' },
]
