import { Redis } from 'ioredis'
import { moduleFor } from '../run/checkout.js'
import { Child } from '../run/child.js'
import { timeOfRedis } from '../run/processor-time.js'
import type { Own } from '../run/seats.js'
import { startPostgres, startRedis } from '../run/servers.js'

export interface Urls {
  readonly postgresUrl: string
  readonly redisUrl: string
}

export interface Servers {
  readonly direct: Urls
  readonly delayed: Urls
  /** The milliseconds for which the relay has held a round trip, on average, since this was last asked. */
  meanDelay(): Promise<number>
  /** The milliseconds of processor time that Redis has used. */
  redisTime(): Promise<number>
}

/** PostgreSQL, Redis and the relay in front of them. Each contender has its own, so that its cache lasts between turns. */
export async function startServers(own: Own): Promise<Servers> {
  const direct = { postgresUrl: own(await startPostgres()).url, redisUrl: own(await startRedis()).url }
  const relay = own(new Child('The relay', moduleFor(undefined, 'network/delay.js'), Object.values(direct)))
  const [postgresUrl, redisUrl] = await relay.reply<[string, string]>()
  const redis = new Redis(direct.redisUrl)
  own({ dispose: async () => redis.disconnect() })
  return {
    direct,
    delayed: { postgresUrl, redisUrl },
    meanDelay: () => relay.ask('mean delay'),
    redisTime: () => timeOfRedis(redis),
  }
}
