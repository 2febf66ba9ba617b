import type { Setup as CacheSetup } from '../peers/peer.js'
import type { Contender } from './contenders.js'
import type { Shop } from './shop.js'

export interface Setup extends Pick<Contender, 'variant' | 'peer' | 'plan'> {
  readonly redisUrl: string
  readonly postgresUrl: string
}

/** What a module in `libraries` exports. */
export interface Library {
  /** Runs once, when the tables are filled and before any process opens the shop. */
  prepare?(postgresUrl: string): Promise<void>
  open(setup: Setup): Promise<Shop>
}

export function importShop(module: string): Promise<Library> {
  return import(`./libraries/${module}.js`)
}

/** A tier in the process has room for every entry and tag. */
export function cacheSetupOf({ redisUrl, variant }: Setup): CacheSetup {
  return { redisUrl, variant, room: { entries: 50_000, tags: 0 } }
}
