// It has no tags. `get` and `set` are quicker than `wrap`, which shares even a hit among its callers, and would hand a read
// that began before a write to callers who came after it. The default store hands out the stored object itself, so a
// private copy needs a Keyv that serializes.
import { type Cache, createCache } from 'cache-manager'
import { openKeyv, PLAIN_JSON } from './clients.js'
import { type LoadMany, type Method, type Service, type Setup, TTL } from './peer.js'

export async function open(setup: Setup): Promise<Cache> {
  return createCache({ stores: [await openKeyv(setup, PLAIN_JSON)], ttl: TTL })
}

export function define<Value>(cache: Cache, { name, load, readThrough }: Method<Value>): Service<Value> {
  return {
    get: readThrough
      ? (id) => cache.wrap(`${name}:${id}`, () => load(id))
      : async (id) => (await cache.get<Value>(`${name}:${id}`)) ?? cache.set(`${name}:${id}`, await load(id)),
    forget: (id) => cache.del(`${name}:${id}`),
  }
}

export function defineList<Value extends { id: number }>(
  cache: Cache,
  { name }: Method<Value>,
  load: LoadMany<Value>,
): LoadMany<Value> {
  return async (ids) => {
    const found = await cache.mget<Value>(ids.map((id) => `${name}:${id}`))
    if (!found.includes(undefined)) return found as Value[]
    const loaded = await load(ids.filter((_, index) => !found[index]))
    await cache.mset(loaded.map((value) => ({ key: `${name}:${value.id}`, value })))
    const byId = new Map(loaded.map((value) => [value.id, value]))
    return ids.map((id, index) => found[index] ?? (byId.get(id) as Value))
  }
}
