import { readFileSync } from 'node:fs'
import type { Redis } from 'ioredis'
import type pg from 'pg'

/** The milliseconds that Redis has used. */
export async function timeOfRedis(redis: Redis): Promise<number> {
  const seconds = [...(await redis.info('cpu')).matchAll(/used_cpu_(?:sys|user):([\d.]+)/g)]
  return seconds.reduce((sum, [, part]) => sum + Number(part) * 1000, 0)
}

/** The milliseconds that PostgreSQL has used for the other connections to a database, if they are still open. It needs Linux. */
export async function timeOfPostgres(client: pg.Client): Promise<number> {
  const { rows } = await client.query(`SELECT pid FROM pg_stat_activity
    WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()`)
  return (
    rows.reduce((sum, { pid }) => sum + Number.parseInt(readFileSync(`/proc/${pid}/schedstat`, 'utf8'), 10), 0) / 1e6
  )
}
