import { integrate } from '@wrap/cache'
import { WrapError } from '@wrap/core'
import { loadModule } from 'libpg-query'
import type pg from 'pg'
import { Database, explainFailure } from './database.js'
import { Definitions } from './definitions/definitions.js'
import { Mender } from './definitions/mender.js'
import { detachedFromLater } from './detached.js'
import { prismaExtension } from './driver/prisma.js'
import { trackedPg } from './driver/tracked-pg.js'
import { readOptions, type TrackOptions } from './options.js'
import { Poller } from './poller.js'
import { Catalogs } from './reads/catalogs.js'
import { Links } from './reads/links.js'
import { Reads } from './reads/reads.js'
import { type Health, Sight } from './sight.js'
import { Store } from './store.js'
import { Follower } from './writes/follower.js'
import { Log } from './writes/log.js'
import { Receipts } from './writes/receipts.js'

/** From `trackPostgres` or `createTracker`. It is a class only so that a container can use it as a token. */
export abstract class Tracker {
  /**
   * Stands in for the `pg` module. Its queries become dependencies of the cached method that makes them, and its writes
   * resolve once they are invalidated.
   *
   * @example drizzle(new tracker.pg.Pool({ connectionString }))
   */
  abstract readonly pg: typeof pg
  /**
   * Prisma needs this as its last extension, or no result of its queries is stored.
   *
   * @example new PrismaClient({ adapter: new PrismaPg(pool) }).$extends(tracker.prisma)
   */
  abstract readonly prisma: typeof prismaExtension
  /**
   * Resolves after the first poll. It rejects if the database cannot be reached or lacks the setup, and the tracker then
   * goes on trying: `health` tells when it has succeeded. Nothing needs to await it.
   */
  abstract readonly ready: Promise<void>
  /** How well the tracker sees the database at this moment. */
  abstract readonly health: () => Health
  /** Resolves once every write that was committed before the call is invalidated, whoever made it. */
  abstract readonly sync: () => Promise<void>
  /** Stops polling, and ends the tracker's own connections. Afterwards no tracked entry is served or stored. Closing the cache does this first. */
  abstract readonly close: () => Promise<void>
}

/** How long a tracker may pause, besides three polls, and still find all that it missed in the log. */
const PATIENCE = 30_000

/**
 * Keeps a cache right by what a PostgreSQL database reports. The database needs the SQL of `setupSql` first.
 *
 * @example const tracker = await trackPostgres({ cache, connection: process.env.DATABASE_URL })
 */
export async function trackPostgres(options: TrackOptions): Promise<Tracker> {
  const tracker = assemble('trackPostgres', options)
  await tracker.ready.catch(async (error) => {
    await tracker.close()
    throw error
  })
  return tracker
}

/**
 * `trackPostgres` without the wait, so that a module can make its pool as it loads. Until the tracker is `ready`, queries
 * work and writes invalidate, but tracked entries are neither served nor stored.
 *
 * @example export const pool = new (createTracker({ cache, connection }).pg.Pool)({ connectionString: connection })
 */
export function createTracker(options: TrackOptions): Tracker {
  return assemble('createTracker', options)
}

function assemble(caller: string, options: TrackOptions): Tracker {
  const { cache, connection, interval, maxLag } = readOptions(caller, options)
  const patience = PATIENCE + 3 * interval
  const detached = detachedFromLater()
  const database = new Database(connection)
  const integration = integrate(cache, '@wrap/pg')
  const store = new Store(cache, integration)
  const sight = new Sight(cache, integration, interval, maxLag)
  const mender = new Mender(database.chores)
  const definitions = new Definitions(database, store, mender)
  const receipts = new Receipts(store, patience)
  const log = new Log(database, Math.ceil((2 * patience) / 1000))
  const links = new Links()
  const follower = new Follower(`pg:position:${database.name}`, log, definitions, receipts, store, links)
  const poller = new Poller({ follower, mender, sight, store, detached, interval })
  const catalogs = new Catalogs({ database, store, definitions, poller, detached })
  const reads = new Reads({ cache, integration, catalogs, links, sight })

  const ready = detached(async () => {
    try {
      await loadModule()
      await database.checkSetup()
      await poller.sync()
    } catch (error) {
      const { code, message, cause } = explainFailure(error)
      // An application must be able to start while its store is down.
      if (code !== 'INVALIDATION_FAILED') throw new WrapError(code, `${caller}: ${message}`, { cause })
    } finally {
      poller.pollLater()
    }
  })
  // The polls that follow report what is still wrong.
  ready.catch(() => {})

  let closing: Promise<void> | undefined
  const close = (): Promise<void> => (closing ??= shutDown())
  const leaveCache = integration.beforeClose(close)
  async function shutDown(): Promise<void> {
    sight.close()
    await Promise.all([poller.close(), receipts.idle(), ready.catch(() => {})])
    await log.idle()
    await database.close()
    leaveCache()
  }
  return {
    pg: trackedPg({ reads, poller, writer: { cache, integration, store, receipts, definitions, links, detached } }),
    prisma: prismaExtension,
    ready,
    health: () => sight.health(),
    sync: () => poller.sync(),
    close,
  }
}
