import type { Redis } from 'ioredis'
import type { Keyv, KeyvOptions } from 'keyv'
import type { Setup } from './library.js'

// The clients are imported when needed, so that an in-process case loads none.

/** Quicker than Keyv's own serializer, whose reviver looks for Buffers, and enough for the rows. Each read is a copy. */
export const PLAIN_JSON: KeyvOptions = { serialize: JSON.stringify, deserialize: JSON.parse, useKeyPrefix: false }

export async function openKeyv({ redisUrl }: Setup, options: KeyvOptions = {}): Promise<Keyv> {
  const { Keyv } = await import('keyv')
  const store = redisUrl ? new (await import('@keyv/redis')).default(redisUrl) : new Map()
  return new Keyv({ ...options, store })
}

/** Automatic pipelining, which node-redis always does, pays with many callers and only adds a wait for one. */
export async function openIoredis(url: string, callers = 1): Promise<Redis> {
  const { Redis } = await import('ioredis')
  return new Redis(url, { enableAutoPipelining: callers > 1 })
}
