import { Redis } from 'ioredis'
import pg from 'pg'
import { summarize } from '../run/statistics.js'
import { now } from './history.js'
import type { Urls } from './servers.js'

const ROUND_TRIPS = 300

export interface Probe {
  /** Median milliseconds for a round trip, with nothing else running. */
  readonly redis: number
  readonly postgres: number
  readonly postgresVersion: string
}

async function medianTime(roundTrip: () => Promise<unknown>): Promise<number> {
  const times: number[] = []
  while (times.length < ROUND_TRIPS) {
    const start = now()
    await roundTrip()
    times.push(now() - start)
  }
  return summarize(times).median
}

export async function probe({ postgresUrl, redisUrl }: Urls): Promise<Probe> {
  const redis = new Redis(redisUrl)
  const postgres = new pg.Client(postgresUrl)
  try {
    await postgres.connect()
    const { rows } = await postgres.query("SELECT split_part(current_setting('server_version'), ' ', 1) AS version")
    return {
      redis: await medianTime(() => redis.ping()),
      postgres: await medianTime(() => postgres.query('SELECT 1')),
      postgresVersion: rows[0].version,
    }
  } finally {
    redis.disconnect()
    await postgres.end()
  }
}
