// One tier, so that nothing is written twice and a Redis hit reaches Redis. The memory driver serializes by default,
// which is its way to a private copy. Tags are set in the factory, so that a hit does not build them.
import { BentoCache, bentostore } from 'bentocache'
import type { CacheProvider } from 'bentocache/types'
import { type Method, type Service, type Setup, TTL, tagsOf } from '../library.js'
import { openIoredis } from '../stores.js'

export async function open({ redisUrl, room, callers }: Setup): Promise<CacheProvider> {
  const store = bentostore()
  if (redisUrl) {
    const { redisDriver } = await import('bentocache/drivers/redis')
    store.useL2Layer(redisDriver({ connection: await openIoredis(redisUrl, callers) }))
  } else {
    const { memoryDriver } = await import('bentocache/drivers/memory')
    // Each tag is an item too.
    store.useL1Layer(memoryDriver({ maxItems: room.entries + room.tags }))
  }
  return new BentoCache({ default: 'store', stores: { store }, ttl: TTL }).use('store')
}

export function define(cache: CacheProvider, method: Method): Service {
  const { name, load, ownTags } = method
  return {
    get: (id) =>
      cache.getOrSet({
        key: `${name}:${id}`,
        factory: (context) => {
          context.setTags(tagsOf(method, id))
          return load(id)
        },
      }),
    invalidate: (id) =>
      ownTags[0] ? cache.deleteByTag({ tags: [ownTags[0] + id] }) : cache.delete({ key: `${name}:${id}` }),
  }
}
