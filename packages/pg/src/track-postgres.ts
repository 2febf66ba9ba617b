import type { Cache } from '@wrap/cache'
import { checkOptions, type Duration, parseDuration, WrapError } from '@wrap/core'
import { loadModule } from 'libpg-query'
import type pg from 'pg'
import { checkVersion, Database, explainFailure } from './database.js'
import { detachedFromLater } from './detached.js'
import { prismaExtension } from './driver/prisma.js'
import { trackedPg } from './driver/tracked-pg.js'
import { Reads } from './reads/reads.js'
import { Outbox } from './writes/outbox.js'

export interface TrackOptions {
  /** The cache whose methods are tracked. */
  cache: Cache
  /**
   * A URL or pg's options, for the tracker's own two connections to the primary.
   * @example process.env.DATABASE_URL
   */
  connection: string | pg.ClientConfig | undefined
  /**
   * How often to look for the writes of other programs.
   * @default '100ms'
   */
  poll?: Duration | undefined
}

export interface Tracker {
  /**
   * Stands in for the `pg` module. Its queries become dependencies of the cached method that makes them, and its writes
   * resolve once they are invalidated.
   *
   * @example drizzle(new tracker.pg.Pool({ connectionString }))
   */
  readonly pg: typeof pg
  /**
   * Prisma needs this as its last extension, or concurrent calls go untracked.
   *
   * @example new PrismaClient({ adapter: new PrismaPg(pool) }).$extends(tracker.prisma)
   */
  readonly prisma: typeof prismaExtension
  /** Resolves once every write that was committed before the call is invalidated, whoever made it. */
  sync(): Promise<void>
  /** Stops polling, and ends the tracker's own connections. Afterwards no result of a tracked query is stored. */
  close(): Promise<void>
}

const LONGEST_POLL = 24 * 60 * 60 * 1000

/**
 * Keeps a cache right by what a PostgreSQL database reports. The database needs the SQL of `setupSql` first.
 *
 * @example const tracker = await trackPostgres({ cache, connection: process.env.DATABASE_URL })
 */
export async function trackPostgres(options: TrackOptions): Promise<Tracker> {
  const { cache, connection, interval } = readOptions(options)
  const detached = detachedFromLater()
  const database = new Database(connection)
  const outbox = new Outbox(cache, database, detached, interval)
  const reads = new Reads(cache, database, detached)
  let closing: Promise<void> | undefined
  const close = (): Promise<void> => {
    reads.close()
    closing ??= outbox.close().then(() => database.close())
    return closing
  }

  await loadModule()
  try {
    checkVersion(Number(await database.value('SELECT wrap_pg.version()::text')))
    await outbox.start()
  } catch (error) {
    await close()
    const { code, message, cause } = explainFailure(error)
    throw new WrapError(code, `trackPostgres: ${message}`, { cause })
  }
  return { pg: trackedPg(reads, outbox), prisma: prismaExtension, sync: () => outbox.sync(), close }
}

function readOptions(options: TrackOptions) {
  checkOptions('trackPostgres', options, { cache: 'any', connection: 'any', poll: 'any' })
  const { cache, connection, poll = '100ms' } = options
  const wrong = (rule: string, received: unknown) =>
    new WrapError('INVALID_OPTION', `trackPostgres: ${rule}.`, { received })
  // A URL in the wrong place is not quoted, since it may hold a password.
  if (typeof cache?.invalidateTag !== 'function')
    throw wrong(
      'cache must be a cache, as from getCache() or createRedisCache(url)',
      typeof cache === 'string' ? '…' : cache,
    )
  const isOptions =
    typeof connection === 'object' && connection && !('query' in connection || connection instanceof URL)
  if (!connection || (typeof connection !== 'string' && !isOptions))
    throw wrong("connection must be a URL as text, or pg's options, since the tracker opens its own", connection)
  const interval = parseDuration(poll, 'trackPostgres: poll')
  if (interval < 1 || interval > LONGEST_POLL) throw wrong('poll must be from a millisecond to a day', poll)
  return { cache, connection, interval }
}
