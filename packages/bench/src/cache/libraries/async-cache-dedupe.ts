// Its tags are called references. A string as the argument skips its stable stringify. In memory it has no transformer:
// one would cost time and still not give a private copy, since concurrent callers share one result.
import { type Cache, createCache } from 'async-cache-dedupe'
import { type Method, type Service, type Setup, TTL, tagsOf } from '../library.js'
import { openIoredis } from '../stores.js'

export async function open({ redisUrl, room, callers }: Setup): Promise<Cache> {
  const ttl = TTL / 1000
  if (!redisUrl) {
    return createCache({ ttl, storage: { type: 'memory', options: { size: room.entries, invalidation: true } } })
  }
  // References must last as long as their entries, or an invalidation would miss them.
  const options = { client: await openIoredis(redisUrl, callers), invalidation: { referencesTTL: ttl } }
  return createCache({ ttl, storage: { type: 'redis', options } })
}

export function define(cache: Cache, method: Method): Service {
  const { name, load, ownTags } = method
  const defined = cache.define(name, { references: (id) => tagsOf(method, Number(id)) }, (id: string) =>
    load(Number(id)),
  )
  const get = defined[name] as (id: string) => ReturnType<Method['load']>
  return {
    get: (id) => get(`${id}`),
    invalidate: (id) => (ownTags[0] ? cache.invalidate(name, [ownTags[0] + id]) : cache.clear(name, `${id}`)),
  }
}
