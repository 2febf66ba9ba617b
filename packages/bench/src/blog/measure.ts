import { setupSql } from '@wrap/pg'
import { Redis } from 'ioredis'
import pg from 'pg'
import { Child } from '../run/child.js'
import { timeOfPostgres, timeOfRedis } from '../run/processor-time.js'
import type { Progress } from '../run/progress.js'
import { inTurn, type Own, Seat } from '../run/seats.js'
import { startPostgres, startRedis } from '../run/servers.js'
import { createBlog } from './data.js'
import { buildBlog, inBlog } from './install.js'
import { type Answer, visit } from './visit.js'
import { type Request, requests } from './workload.js'

export const PROCESSES = 2
export const UNCACHED = 'no cache'
/** With the options of each one's Redis cache. */
export const ROWS: Record<string, { local: object | false } | undefined> = {
  [UNCACHED]: undefined,
  Redis: { local: false },
  // By default copies would expire while the other rows have their turns.
  'Redis and a leased tier': { local: { ttl: '1h' } },
}

export interface Schedule {
  /** The requests of one turn. */
  readonly turn: number
  /** The turns before the timed ones. Their answers are compared too. */
  readonly warmUp: number
  readonly timed: number
}

/** Counts, and milliseconds of processor time. Hits are under the names of the methods. */
export type Usage = Record<'queries' | 'application' | 'postgres' | 'redis', number> & Record<string, number>

export interface Turn {
  readonly usage: Usage
  readonly answers: readonly (Answer | undefined)[]
}

export interface Run {
  readonly schedule: Schedule
  readonly requests: readonly Request[]
  /** Each row's turns, unless it failed. */
  readonly rows: ReadonlyMap<string, readonly Turn[] | undefined>
  readonly postgresVersion: string
}

interface Report {
  readonly hits: Record<string, number>
  readonly queries: number
  readonly busy: number
}

export async function measure(names: readonly string[], schedule: Schedule, progress?: Progress): Promise<Run> {
  const turns = schedule.warmUp + schedule.timed
  const all = requests(turns * schedule.turn)
  let postgresVersion = ''

  async function open(name: string, own: Own): Promise<() => Promise<Turn>> {
    const [postgresUrl, redisUrl] = [own(await startPostgres()).url, own(await startRedis()).url]
    const [postgres, redis] = [new pg.Client(postgresUrl), new Redis(redisUrl)]
    own({ dispose: () => postgres.end().then(() => redis.disconnect()) })
    await postgres.connect()
    postgresVersion = (await postgres.query('SHOW server_version')).rows[0].server_version.split(' ')[0]
    await createBlog(postgres)
    if (ROWS[name]) await postgres.query(setupSql())
    const job = { postgresUrl, ...(ROWS[name] && { redisUrl, ...ROWS[name] }) }
    const servers = Array.from({ length: PROCESSES }, () => own(new Child(name, inBlog('dist/server.js'), job)))
    const ports = await Promise.all(servers.map((server) => server.reply<number>()))

    async function addUsage(usage: Usage, sign: number): Promise<void> {
      const parts: object[] = [{ postgres: await timeOfPostgres(postgres), redis: await timeOfRedis(redis) }]
      for (const server of servers) {
        const { hits, queries, busy } = await server.ask<Report>('report')
        parts.push({ ...hits, queries, application: busy })
      }
      for (const [what, amount] of parts.flatMap(Object.entries)) usage[what] = (usage[what] ?? 0) + sign * amount
    }

    const waiting = [...all]
    return async () => {
      const usage = {} as Usage
      await addUsage(usage, -1)
      const answers = await visit(waiting.splice(0, schedule.turn), ports)
      await addUsage(usage, 1)
      return { usage, answers }
    }
  }

  progress?.begin('building the blog')
  buildBlog()
  const seats = names.map((name) => ({ name, seat: new Seat((own) => open(name, own)) }))
  for (const { seat } of seats) await seat.open()
  for (let turn = 0; turn < turns; turn++) {
    progress?.begin(`turn ${turn + 1} of ${turns}`)
    for (const { seat } of inTurn(seats, turn)) await seat.takeTurn()
  }
  await Promise.all(seats.map(({ seat }) => seat.close()))
  const rows = new Map(seats.map(({ name, seat }) => [name, seat.samples]))
  return { schedule, requests: all, rows, postgresVersion }
}
