import type { CacheWork } from '../cache/trials.js'
import type { Contender } from './case.js'

type Store = CacheWork['store']

export const wrap: Contender = { name: '@wrap', role: 'ours', module: 'cache/libraries/wrap' }
export const wrapStrict: Contender = { ...wrap, name: '@wrap, strict', variant: 'strict' }
export const wrapStrictBusy: Contender = { ...wrapStrict, name: '@wrap, strict and busy', busy: true }
export const wrapLeased: Contender = { ...wrap, name: '@wrap, leased', variant: 'leased' }
/** For a case on Redis, so that a tier's hit takes turns with the hit that it is held against. */
export const wrapInProcess: Contender = { ...wrap, name: '@wrap in the process', variant: 'memory' }
const wrapOnKeyv: Contender = { ...wrap, name: '@wrap on Keyv', variant: 'keyv' }
const keyv: Contender = { name: 'bare Keyv', role: 'floor', module: 'cache/libraries/keyv', lacks: ['tags'] }

function peer(name: string, lacks: Contender['lacks'] = [], folder = 'peers'): Contender {
  return { name, role: 'peer', module: `${folder}/${name}`, lacks }
}

export const dedupe = { memory: peer('async-cache-dedupe', ['a private copy']), redis: peer('async-cache-dedupe') }
export const cacheManager = peer('cache-manager', ['tags'])
/** They are in the cases that count, and not in those that time. */
export const untimedPeers = [peer('layered-loader', [], 'cache/libraries'), peer('ocache', ['tags'], 'cache/libraries')]

export const ours: Record<Store, readonly Contender[]> = { memory: [wrap], redis: [wrap, wrapOnKeyv] }

/** One of these is the fastest peer in each case that times them all, so they stand for the rest in its variations. */
export function fastestPeers(store: Store): Contender[] {
  return [dedupe[store], cacheManager]
}

export function others(store: Store): Contender[] {
  return [keyv, ...fastestPeers(store), peer('bentocache'), peer('cacheable')]
}
