// One tier unless `local` asks for both, so that nothing is written twice. The memory driver serializes, as by default:
// that is its way to a private copy, and with `serialize: false`, 1.6.1 throws on a copy that came from Redis. Tags are set
// in the factory, so that a hit does not build them. There is no grace period, which would serve old values. A load tells
// the bus nothing: writes do, and its notice would only cost the other processes a good copy.
import { BentoCache, bentostore } from 'bentocache'
import type { CacheProvider } from 'bentocache/types'
import { openIoredis } from './clients.js'
import { type Method, type Service, type Setup, TTL } from './peer.js'

export async function open({ redisUrl, room, pipelining, variant }: Setup): Promise<CacheProvider> {
  const store = bentostore()
  if (!redisUrl || variant === 'local') {
    const { memoryDriver } = await import('bentocache/drivers/memory')
    // Each tag is an item too.
    store.useL1Layer(memoryDriver({ maxItems: room.entries + room.tags }))
  }
  if (redisUrl) {
    const { redisBusDriver, redisDriver } = await import('bentocache/drivers/redis')
    const { hostname: host, port } = new URL(redisUrl)
    store.useL2Layer(redisDriver({ connection: await openIoredis(redisUrl, pipelining) }))
    if (variant === 'local') store.useBus(redisBusDriver({ connection: { host, port: Number(port) } }))
  }
  return new BentoCache({ default: 'store', stores: { store }, ttl: TTL, suppressL2Errors: false }).use('store')
}

export function define<Value>(cache: CacheProvider, { name, load, tagsOf }: Method<Value>): Service<Value> {
  return {
    get: (id) =>
      cache.getOrSet<Value>({
        key: `${name}:${id}`,
        skipBusNotify: true,
        async factory(context) {
          const value = await load(id)
          if (tagsOf) context.setTags(tagsOf(value))
          return value
        },
      }),
    forget: (id) => cache.delete({ key: `${name}:${id}` }),
    forgetTag: (tag) => cache.deleteByTag({ tags: [tag] }),
  }
}
