import { skipRedis } from './servers.js'

export function setup() {
  if (skipRedis)
    console.warn(
      'Skipping the Redis tests: they need redis-server (apt-get install redis-server, or brew install redis).',
    )
}
