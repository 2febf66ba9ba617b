import { randomUUID } from 'node:crypto'
import { createRedisCache } from '@wrap/cache/redis'
import { onTestFinished } from 'vitest'
import { until } from './servers.js'
import { cachedMethod, repeats } from './subject.js'

/** A cache on Redis for one test, with its errors and a method whose results count its runs. */
export function watchedCache(server, options, onFinished = onTestFinished) {
  const cache = createRedisCache(server, { namespace: randomUUID(), timeout: '20s', ...options })
  onFinished(() => cache.close())
  const errors = []
  cache.on('error', (error) => errors.push(error))
  const get = cachedMethod({ cache, key: 'row:{0}', tags: ['rows'], ttl: '1h' })
  const hitsResume = () => until('there is a hit', () => repeats(() => get('probe')))
  return { cache, errors, get, hitsResume }
}

/** The lines of `CLIENT LIST`, without that of the client which asks. */
export async function clientsOf(redis, ...credentials) {
  const lines = (await redis.cli(...credentials, 'CLIENT', 'LIST')).split('\n')
  return lines.filter((line) => !line.includes('cmd=client|list'))
}

/** Streaming credentials that count their open subscriptions. */
export function streamingCredentials(credentials) {
  const provider = {
    type: 'streaming-credentials-provider',
    open: 0,
    made: 0,
    onReAuthenticationError() {},
    async subscribe() {
      this.open++
      this.made++
      return [credentials, { dispose: () => this.open-- }]
    },
  }
  return provider
}
