// With tags on, even a hit on an untagged entry takes a second round trip, so only methods with tags get an instance that
// has them. Only `set` takes tags, and with `get` it is also quicker than `getOrSet`. A Map with JSON copies faster than
// the default store's `structuredClone`. Redis is the primary store: a tier in the process would miss the other processes'
// writes without a message broker, which is another package.
import { Cacheable } from 'cacheable'
import { openKeyv, PLAIN_JSON } from './clients.js'
import { endRun, type Method, type Service, type Setup, TTL } from './peer.js'

type Caches = Record<'plain' | 'tagged', Cacheable>

export async function open(setup: Setup): Promise<Caches> {
  const primary = await openKeyv(setup, PLAIN_JSON)
  const plain = new Cacheable({ primary, ttl: TTL })
  const tagged = new Cacheable({ primary, ttl: TTL, tags: true })
  for (const cache of [plain, tagged]) cache.on('error', endRun)
  return { plain, tagged }
}

export function define<Value>({ plain, tagged }: Caches, method: Method<Value>): Service<Value> {
  const { name, load, tagsOf, readThrough } = method
  const cache = tagsOf ? tagged : plain
  async function miss(id: number): Promise<Value> {
    const value = await load(id)
    await cache.set(`${name}:${id}`, value, tagsOf && { tags: tagsOf(value) })
    return value
  }
  return {
    get:
      readThrough && !tagsOf
        ? (id) => cache.getOrSet(`${name}:${id}`, () => load(id)) as Promise<Value>
        : async (id) => (await cache.get<Value>(`${name}:${id}`)) ?? miss(id),
    // An entry's next `set` replaces its record of tags, so no round trip is spent on deleting that.
    forget: (id) => plain.delete(`${name}:${id}`),
    forgetTag: (tag) => tagged.tags.invalidateTag(tag),
  }
}
