import type { createSentinel, RedisClientOptions, RedisClusterOptions } from '@keyv/redis'
import { checkOptions, type Duration, parseDuration } from '@wrap/core'
import { type CommonOptions, MAX_BYTES, MAX_SIZE, readSettings } from '../cache-options.js'
import type { Cache } from '../decorators/cache.js'
import { Engine } from '../engine/engine.js'
import { Events } from '../events/events.js'
import { ALL } from '../keys/key.js'
import { type Bounds, boundsOf } from '../memory/bounds.js'
import { MemoryBackend } from '../memory/memory-backend.js'
import { storeError } from '../outages/store-error.js'
import { SharedBackend } from '../shared/shared-backend.js'
import { StoreKeys } from '../store/store-keys.js'
import type { FlatAddress } from './addresses.js'
import { Connection } from './connection.js'
import { JournalReader } from './journal-reader.js'
import { LocalTier } from './local-tier.js'
import { type NoticeListener, Notices } from './notices.js'
import { RedisStore } from './redis-store.js'
import { readServer } from './server-options.js'

export interface LocalOptions {
  /**
   * Never serves a copy that has been invalidated, in any process. Each hit then waits for one small read, which the
   * calls of a tick share. Needs Redis 6.2 or later.
   * @default false
   */
  strict?: boolean | undefined
  /**
   * The most entries to keep in the process. The least recently used goes first.
   * @default 10_000
   */
  maxSize?: number | undefined
  /**
   * The most memory that those entries may take, by an estimate.
   * @default a quarter of the heap's limit, or 256 MB where that is unknown
   * @example 64 * 1024 * 1024
   */
  maxBytes?: number | undefined
  /**
   * The longest that an entry is kept, and so the longest that it can outlive an invalidation whose notice is lost.
   * @default '1m'
   */
  ttl?: Duration | undefined
}

export interface RedisCacheOptions extends CommonOptions {
  /**
   * Keeps hot entries in the process too. An invalidation then takes effect at once in the process that made it, on
   * Redis's notice in the others, and never later than `local.ttl`. Needs Redis 6 or later. With `{ strict: true }`, it takes
   * effect at once in all.
   * @default false
   */
  local?: LocalOptions | boolean | undefined
  /** As in `createCache`, the most entries to keep in this process: the default of `local.maxSize`. */
  maxSize?: number | undefined
}

type Server = string | (RedisClientOptions & FlatAddress) | RedisClusterOptions | Parameters<typeof createSentinel>[0]

/**
 * Makes a cache on Redis, with one load for each key across all processes. It connects at first use, and reconnects by
 * itself. `close` it to let the process exit.
 *
 * @param server A URL, `{ host, port }`, or node-redis's options for a client, a cluster or sentinels.
 * @example configureCache(createRedisCache('redis://127.0.0.1:6379', { namespace: 'shop' }))
 */
export function createRedisCache(server: Server, options: RedisCacheOptions = {}): Cache {
  const settings = readSettings('createRedisCache', options, { local: 'any', maxSize: MAX_SIZE })
  const { local = false } = options
  const { options: clientOptions, keyPrefix } = readServer(server, !!settings.keySpecifier)
  const connection = new Connection(clientOptions)
  const keys = new StoreKeys(settings.namespace, keyPrefix)
  const events = new Events()

  const store = new RedisStore(connection)
  const shared = new SharedBackend(store, keys, settings.classes, events, settings.timeout)
  if (local === false) return new Engine(shared, events, settings)

  const { bounds, ttl, strict } = readLocal(local === true ? {} : local, options.maxSize)
  const memory = new MemoryBackend(bounds, (name) => keys.token(name))
  const listener: NoticeListener = {
    changed: (storeKey) => memory.destroy(storeKey),
    lost: () => memory.destroy(keys.token(ALL)),
    failed: (error) => events.failed(storeError(error)),
  }
  const feed = strict
    ? new JournalReader(shared.access, store.log, ttl, listener)
    : new Notices(connection, keys.tokenPrefix, settings.timeout, listener)
  return new Engine(new LocalTier(shared, memory, feed, ttl), events, settings)
}

function readLocal(local: LocalOptions, maxSize: number | undefined): { bounds: Bounds; ttl: number; strict: boolean } {
  checkOptions('createRedisCache: local', local, {
    maxSize: MAX_SIZE,
    ttl: 'any',
    maxBytes: MAX_BYTES,
    strict: 'boolean',
  })
  return {
    bounds: boundsOf({ maxSize: local.maxSize ?? maxSize, maxBytes: local.maxBytes }),
    ttl: parseDuration(local.ttl ?? '1m', 'createRedisCache: local.ttl'),
    strict: !!local.strict,
  }
}
