import { WrapError } from '@wrap/core'
import pg from 'pg'
import { type Callback, inThisContext } from './call.js'
import { type ClientClass, type DriverParts, trackedClient } from './tracked-client.js'

/** The `pg` module, with clients that tell of their reads and writes. */
export function trackedPg(parts: DriverParts): typeof pg {
  const Client = trackedClient(pg.Client as unknown as ClientClass, parts)

  /** A pool may be given a class for its clients. */
  function tracked(Given: ClientClass = Client): ClientClass {
    if (Given === Client || Given.prototype instanceof Client) return Given
    if (typeof Given.prototype?.getStartupConf === 'function') return trackedClient(Given, parts)
    const rule = "a pool's Client must be pg's JavaScript client, or extend it. pg-native hides what the server reports"
    throw new WrapError('INVALID_OPTION', `tracker.pg: ${rule}.`)
  }

  class Pool extends pg.Pool {
    constructor(config?: pg.PoolConfig) {
      super(config)
      Object.assign(this, { Client: tracked((config?.Client ?? undefined) as ClientClass | undefined) })
    }

    override connect(callback?: unknown): never {
      return super.connect((callback && inThisContext(callback as Callback)) as Callback) as never
    }
  }

  return { ...pg, Client: Client as unknown as typeof pg.Client, Pool }
}
