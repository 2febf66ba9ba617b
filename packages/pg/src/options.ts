import type { Cache } from '@wrap/cache'
import { checkOptions, type Duration, parseDuration, WrapError } from '@wrap/core'
import type pg from 'pg'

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
  /**
   * When no poll has succeeded for this long, this process neither serves nor stores tracked entries. `staleIfError` may
   * still cover a load that fails.
   * @default '5s', or three polls if that is longer
   */
  maxLag?: Duration | undefined
}

export interface Settings {
  cache: Cache
  connection: string | pg.ClientConfig
  interval: number
  maxLag: number
}

const DAY = 24 * 60 * 60 * 1000
const USUAL_LAG = 5000

/** @param caller The function that was given the options. */
export function readOptions(caller: string, options: TrackOptions): Settings {
  checkOptions(caller, options, { cache: 'any', connection: 'any', poll: 'any', maxLag: 'any' })
  const { cache, connection, poll = '100ms' } = options
  const wrong = (rule: string, received: unknown): WrapError =>
    new WrapError('INVALID_OPTION', `${caller}: ${rule}.`, { received })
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

  const interval = parseDuration(poll, `${caller}: poll`)
  if (interval < 1 || interval > DAY) throw wrong('poll must be from a millisecond to a day', poll)
  const maxLag = parseDuration(options.maxLag ?? Math.max(USUAL_LAG, 3 * interval), `${caller}: maxLag`)
  if (maxLag <= interval || maxLag > 7 * DAY)
    throw wrong(`maxLag must be longer than the poll of ${interval} ms, and at most a week`, options.maxLag)
  return { cache, connection, interval, maxLag }
}
