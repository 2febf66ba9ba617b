import { skipPostgres } from './postgres.js'
import { skipRedis } from './servers.js'

export function setup() {
  if (skipPostgres) console.warn('Skipping the tests of @wrap/pg: they need PostgreSQL (apt-get install postgresql).')
  if (skipRedis)
    console.warn(
      'Skipping the Redis tests: they need redis-server (apt-get install redis-server, or brew install redis).',
    )
}
