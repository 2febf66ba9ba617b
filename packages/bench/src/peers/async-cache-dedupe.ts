// Its tags are called references. Keeping them adds round trips to each miss and removal, so only methods with tags get a
// storage that does. A string as the argument skips its stable stringify. In memory it has no transformer: one would cost
// time and still not give a private copy, since concurrent callers share one result.
import { type Cache, createCache } from 'async-cache-dedupe'
import { openIoredis } from './clients.js'
import { endRun, type Method, type Service, type Setup, TTL } from './peer.js'

type Caches = (withTags: boolean) => Cache

const ttl = TTL / 1000
/** Its storage reports failures only to a logger. */
const log = { debug(): void {}, warn: endRun, error: endRun }

export async function open({ redisUrl, room, pipelining }: Setup): Promise<Caches> {
  const client = redisUrl && (await openIoredis(redisUrl, pipelining))
  const create = (invalidation: boolean): Cache =>
    createCache({
      ttl,
      onError: endRun,
      // References must last as long as their entries, or an invalidation would miss them.
      storage: client
        ? { type: 'redis', options: { client, log, invalidation: invalidation && { referencesTTL: ttl } } }
        : { type: 'memory', options: { size: room.entries, invalidation } },
    })
  const caches: Partial<Record<`${boolean}`, Cache>> = {}
  return (withTags) => (caches[`${withTags}`] ??= create(withTags))
}

export function define<Value>(caches: Caches, { name, load, tagsOf }: Method<Value>): Service<Value> {
  const cache = caches(!!tagsOf)
  const references = tagsOf && ((_id: unknown, _key: string, value: unknown) => tagsOf(value as Value))
  const defined = cache.define(name, { references }, (id: string) => load(Number(id)))
  const get = defined[name] as (id: string) => Promise<Value>
  return {
    get: (id) => get(`${id}`),
    forget: (id) => cache.clear(name, `${id}`),
    forgetTag: (tag) => cache.invalidate(name, [tag]),
  }
}
