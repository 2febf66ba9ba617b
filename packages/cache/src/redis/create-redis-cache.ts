import type { createSentinel, RedisClientOptions, RedisClusterOptions } from '@keyv/redis'
import { checkOptions, type Duration, parseDuration, WrapError } from '@wrap/core'
import { CacheObject } from '../cache/cache-object.js'
import { type CommonOptions, MAX_BYTES, MAX_SIZE, readSettings } from '../cache/options.js'
import type { Cache } from '../decorators/cache.js'
import { Events } from '../engine/events.js'
import { boundsOf } from '../memory/bounds.js'
import { StoreKeys } from '../remote/store-keys.js'
import type { FlatAddress } from './addresses.js'
import { Connection } from './connection.js'
import { LONGEST_LEASE } from './leases.js'
import type { TierSettings } from './local-tier.js'
import { OrdinaryTier } from './ordinary-tier.js'
import { RedisBackend } from './redis-backend.js'
import { readServer } from './server-options.js'
import { StrictTier } from './strict-tier.js'

export interface LocalOptions {
  /**
   * Never serves a copy that has been invalidated, in any process. Each hit then waits for one small read, which the
   * calls of a tick share. Needs Redis 6.2 or later.
   * @default false
   */
  strict?: boolean | undefined
  /**
   * Makes the tier strict, and moves the wait from hits to writes. A busy tier's hits wait for nothing, and each
   * invalidation in the namespace, by any process, takes this much longer. Choose a few round trips, and at most a second.
   * @example '10ms'
   */
  lease?: Duration | undefined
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
   * Redis's notice in the others, and never later than `local.ttl`. Needs Redis 6 or later. With a `lease`, or
   * `strict: true`, it takes effect at once in all.
   *
   * An entry is copied when it is read from Redis, and under a lease also when it is loaded. No copy outlives its
   * entry's `ttl`, so stale results always come from Redis. If Redis refuses what a tier needs, the tier is bypassed
   * and the cache emits `NO_NOTICES`.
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
 * node-redis's options also apply to the local tier's connections, which always use RESP 3. Those for your own
 * commands, such as `typeMapping`, `modules` and `scripts`, change nothing.
 *
 * @param server A URL, `{ host, port }`, or node-redis's options for a client, a cluster or sentinels.
 * @example configureCache(createRedisCache('redis://127.0.0.1:6379', { namespace: 'shop' }))
 */
export function createRedisCache(server: Server, options: RedisCacheOptions = {}): Cache {
  const settings = readSettings('createRedisCache', options, { local: 'any', maxSize: MAX_SIZE })
  const { local = false } = options
  const { options: clientOptions, keyPrefix } = readServer(server, !!settings.keySpecifier)
  const events = new Events()
  const common = {
    connection: new Connection(clientOptions),
    keys: new StoreKeys(settings.namespace, keyPrefix),
    classes: settings.classes,
    events,
    timeout: settings.timeout,
  }
  if (local === false) return new CacheObject(new RedisBackend({ ...common, lease: 0 }), events, settings)

  const { strict, ...ofTier } = readLocal(local === true ? {} : local, options.maxSize)
  const Tier = strict ? StrictTier : OrdinaryTier
  return new CacheObject(new Tier({ ...common, ...ofTier }), events, settings)
}

function readLocal(
  local: LocalOptions,
  maxSize: number | undefined,
): Pick<TierSettings, 'bounds' | 'ttl' | 'lease'> & { strict: boolean } {
  checkOptions('createRedisCache: local', local, {
    maxSize: MAX_SIZE,
    ttl: 'any',
    maxBytes: MAX_BYTES,
    strict: 'boolean',
    lease: 'any',
  })
  return {
    bounds: boundsOf({ maxSize: local.maxSize ?? maxSize, maxBytes: local.maxBytes }),
    ttl: parseDuration(local.ttl ?? '1m', 'createRedisCache: local.ttl'),
    lease: readLease(local),
    strict: local.strict ?? local.lease !== undefined,
  }
}

function readLease({ lease, strict }: LocalOptions): number {
  if (lease === undefined) return 0
  const refuse = (rule: string): WrapError =>
    new WrapError('INVALID_OPTION', `createRedisCache: local.lease ${rule}.`, { received: lease })
  if (strict === false) throw refuse('makes the tier strict, so it cannot go with strict: false. Leave out one of them')
  const length = parseDuration(lease, 'createRedisCache: local.lease')
  if (length > 0 && length <= LONGEST_LEASE) return length
  throw refuse(
    "must be above 0 and at most a second, since each write waits that long. Try '10ms', or for none, strict: true",
  )
}
