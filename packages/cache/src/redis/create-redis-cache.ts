import type { createSentinel, RedisClientOptions, RedisClusterOptions } from '@keyv/redis'
import { checkOptions, type Duration, parseDuration, WrapError } from '@wrap/core'
import { CacheObject } from '../api/cache-object.js'
import { COMMON_RULES, type CommonOptions, MAX_BYTES, MAX_SIZE, readSettings } from '../api/options.js'
import type { Cache } from '../decorators/cache.js'
import { Events } from '../engine/events.js'
import { boundsOf } from '../stores/memory/entries.js'
import { type FlatAddress, readServer } from '../stores/redis/connection/server-options.js'
import { LONGEST_LEASE } from '../stores/redis/destroyer.js'
import { RedisLink } from '../stores/redis/link.js'
import { RedisStore } from '../stores/redis/redis-store.js'
import { LocalTier, type TierSettings } from '../stores/redis/tier/local-tier.js'
import { StoreKeys } from '../stores/remote/store-keys.js'

export interface LocalOptions {
  /**
   * Does without a lease, so that no write waits. Each hit then waits for one small read, which the calls of a tick share.
   */
  strict?: true | undefined
  /**
   * A busy tier's hits wait for nothing, and each invalidation in the namespace, by any process, takes this much longer.
   * Choose a few round trips, and at most a second.
   * @default '10ms'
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
   * The longest that a copy is kept.
   * @default '1m'
   */
  ttl?: Duration | undefined
}

export interface RedisCacheOptions extends CommonOptions {
  /**
   * Keeps hot entries in the process too, and never serves one that any process has invalidated.
   *
   * An entry is copied when it is read from Redis, and under a lease also when it is loaded. No copy outlives its
   * entry's `ttl`, so stale results always come from Redis.
   * @default false
   */
  local?: LocalOptions | boolean | undefined
  /** As in `createCache`, the most entries to keep in this process: the default of `local.maxSize`. */
  maxSize?: number | undefined
}

const USUAL_LEASE = 10
const RULES = { local: 'any', maxSize: MAX_SIZE, ...COMMON_RULES } as const

type Server = string | (RedisClientOptions & FlatAddress) | RedisClusterOptions | Parameters<typeof createSentinel>[0]

/**
 * Makes a cache on Redis, where processes take turns at a slow load. It connects at first use, and reconnects by
 * itself. `close` it to let the process exit.
 *
 * node-redis's options for your own commands, such as `typeMapping`, `modules` and `scripts`, change nothing.
 *
 * @param server A URL, `{ host, port }`, or node-redis's options for a client, a cluster or sentinels.
 * @example configureCache(createRedisCache('redis://127.0.0.1:6379', { namespace: 'shop' }))
 */
export function createRedisCache(server: Server, options: RedisCacheOptions = {}): Cache {
  const settings = readSettings('createRedisCache', options, RULES)
  const { local = false } = options
  const { options: clientOptions, keyPrefix } = readServer(server, Object.keys(RULES), !!settings.keySpecifier)
  const events = new Events()
  const keys = new StoreKeys(settings.namespace, keyPrefix)
  const common = { link: new RedisLink(clientOptions, keys, events, settings.timeout), classes: settings.classes }
  if (local === false) return new CacheObject(new RedisStore({ ...common, lease: 0 }), events, settings)

  const tier = new LocalTier({ ...common, ...readLocal(local === true ? {} : local, options.maxSize) })
  return new CacheObject(tier, events, settings)
}

function readLocal(local: LocalOptions, maxSize: number | undefined): Pick<TierSettings, 'bounds' | 'ttl' | 'lease'> {
  checkOptions('createRedisCache: local', local, {
    maxSize: MAX_SIZE,
    ttl: 'any',
    maxBytes: MAX_BYTES,
    strict: ['true, or left out for a lease', (strict) => strict === true],
    lease: 'any',
  })
  return {
    bounds: boundsOf({ maxSize: local.maxSize ?? maxSize, maxBytes: local.maxBytes }),
    ttl: parseDuration(local.ttl ?? '1m', 'createRedisCache: local.ttl'),
    lease: readLease(local),
  }
}

function readLease({ lease, strict }: LocalOptions): number {
  if (lease === undefined) return strict ? 0 : USUAL_LEASE
  const length = parseDuration(lease, 'createRedisCache: local.lease')
  if (length > 0 && length <= LONGEST_LEASE) return length
  throw new WrapError(
    'INVALID_OPTION',
    "createRedisCache: local.lease must be above 0 and at most a second, since each write waits that long. Try '10ms', or for none, strict: true.",
    { received: lease },
  )
}
