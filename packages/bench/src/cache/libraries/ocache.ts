// The cached function's own `invalidate` keeps a load in flight from being stored, which `invalidateCache` does not. It
// has no tags, and no Redis storage but an interface for one, in which `null` deletes and a `ttl` is in seconds.
import { createMemoryStorage, defineCachedFunction, type StorageInterface } from 'ocache'
import { openIoredis } from '../../peers/clients.js'
import { type Method, type Service, type Setup, TTL } from '../../peers/peer.js'
import type { Row } from '../rows.js'

export async function open({ redisUrl, room, pipelining }: Setup): Promise<StorageInterface> {
  if (!redisUrl) return createMemoryStorage({ maxSize: room.entries })
  const redis = await openIoredis(redisUrl, pipelining)
  return {
    get: async (key) => JSON.parse((await redis.get(key)) ?? 'null'),
    async set(key, value, options) {
      if (value === null) await redis.del(key)
      else if (options?.ttl) await redis.set(key, JSON.stringify(value), 'EX', Math.ceil(options.ttl))
      else await redis.set(key, JSON.stringify(value))
    },
  }
}

export function define(storage: StorageInterface, { name, load }: Method<Row>): Service<Row> {
  const get = defineCachedFunction(load, { name, storage, maxAge: TTL / 1000, getKey: (id) => `${id}` })
  return { get, forget: (id) => get.invalidate(id) }
}
