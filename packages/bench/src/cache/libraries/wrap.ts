import { Cache, CacheEach, configureCache } from '@wrap/cache'
import { openKeyv } from '../../peers/clients.js'
import { endRun, type LoadMany, type Service, type Setup, TTL } from '../../peers/peer.js'
import type { RowMethod } from '../library.js'
import type { Row } from '../rows.js'

const TIERS = { local: {}, strict: { strict: true }, leased: { lease: '10ms' } } as const

async function optionsOrCache(setup: Setup): Promise<Parameters<typeof configureCache>[0]> {
  const { redisUrl, room, variant } = setup
  if (variant === 'keyv') return { store: await openKeyv(setup) }
  if (variant === 'memory' || !redisUrl) return { maxSize: room.entries }
  const { createRedisCache } = await import('@wrap/cache/redis')
  // Copies last as long as entries, as the peers' do.
  return createRedisCache(redisUrl, { local: !!variant && { maxSize: room.entries, ttl: TTL, ...TIERS[variant] } })
}

/** The cache is the process's, as most programs have it, so finding it is part of each call. */
export async function open(setup: Setup): Promise<Cache> {
  const cache = configureCache(await optionsOrCache(setup))
  cache.on('error', endRun)
  return cache
}

function tagsFor({ sharedTags, ownTags }: RowMethod, path: string): string[] {
  return [...sharedTags, ...ownTags.map((start) => `${start}{${path}}`)]
}

export function define(cache: Cache, method: RowMethod): Service<Row> {
  const { name, load, tagSource } = method
  const key: string = `${name}:{id}`
  const tags = tagsFor(method, tagSource === 'the result' ? 'return.related[*].id' : 'id')

  class Rows {
    @Cache({ key, tags, ttl: TTL })
    get(id: number): Promise<Row> {
      return load(id)
    }

    forget(id: number): Promise<void> {
      return cache.invalidate(`${name}:${id}`)
    }

    forgetTag(tag: string): Promise<void> {
      return cache.invalidateTag(tag)
    }
  }
  if (tagSource !== 'a nested call') return new Rows()

  const inner = new Rows()
  return new (class extends Rows {
    @Cache({ key: `outer-${key}` as string, ttl: TTL })
    override get(id: number): Promise<Row> {
      return inner.get(id)
    }
  })()
}

export function defineList(_cache: Cache, method: RowMethod, load: LoadMany<Row>): LoadMany<Row> {
  const key: string = `${method.name}:{ids[*]}`
  const rows = new (class {
    @CacheEach({ key, by: 'id', tags: tagsFor(method, 'ids[*]'), ttl: TTL })
    getMany(ids: number[]): Promise<Row[]> {
      return load(ids)
    }
  })()
  return (ids) => rows.getMany(ids)
}
