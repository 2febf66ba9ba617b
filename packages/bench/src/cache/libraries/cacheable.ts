// Only `set` takes tags, and with `get` it is also quicker than `getOrSet`. A Map with JSON copies faster than the
// default store's `structuredClone`. Redis is the primary store: as the secondary, hits would not reach it.
import { Cacheable } from 'cacheable'
import { type Method, type Service, type Setup, TTL, tagsOf } from '../library.js'
import type { Row } from '../rows.js'
import { openKeyv, PLAIN_JSON } from '../stores.js'

export async function open(setup: Setup): Promise<Cacheable> {
  return new Cacheable({ primary: await openKeyv(setup, PLAIN_JSON), ttl: TTL, tags: true })
}

export function define(cache: Cacheable, method: Method): Service {
  const { name, load, ownTags, readThrough } = method
  async function miss(id: number): Promise<Row> {
    const row = await load(id)
    await cache.set(`${name}:${id}`, row, { tags: tagsOf(method, id) })
    return row
  }
  return {
    get:
      readThrough && !ownTags[0]
        ? (id) => cache.getOrSet(`${name}:${id}`, () => load(id)) as Promise<Row>
        : async (id) => (await cache.get<Row>(`${name}:${id}`)) ?? miss(id),
    invalidate: (id) => (ownTags[0] ? cache.tags.invalidateTag(ownTags[0] + id) : cache.delete(`${name}:${id}`)),
  }
}
