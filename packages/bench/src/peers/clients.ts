import type { Redis } from 'ioredis'
import type { Keyv, KeyvOptions } from 'keyv'
import { endRun, type Setup } from './peer.js'

// The clients are imported when needed, so that a process loads only its own.

/** Quicker than Keyv's own serializer, whose reviver looks for Buffers, and enough for the rows. Each read is a copy. */
export const PLAIN_JSON: KeyvOptions = { serialize: JSON.stringify, deserialize: JSON.parse, useKeyPrefix: false }

export async function openKeyv({ redisUrl }: Setup, options: KeyvOptions = {}): Promise<Keyv> {
  const { Keyv } = await import('keyv')
  const redis = redisUrl ? new (await import('@keyv/redis')).default(redisUrl) : undefined
  await redis?.getClient()
  const keyv = new Keyv({ ...options, store: redis ?? new Map() })
  keyv.on('error', endRun)
  return keyv
}

export async function openIoredis(url: string, enableAutoPipelining = false): Promise<Redis> {
  const { Redis } = await import('ioredis')
  return new Redis(url, { enableAutoPipelining }).on('error', endRun)
}
