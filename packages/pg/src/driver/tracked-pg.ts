import { AsyncResource } from 'node:async_hooks'
import { type CurrentLoad, currentLoad, endCachedReads } from '@wrap/cache'
import pg from 'pg'
import { IDENTITY_SQL, type Reads } from '../reads/reads.js'
import { NOTICE_CODE } from '../setup/outbox-sql.js'
import type { Outbox } from '../writes/outbox.js'
import { MARK, Session } from './session.js'

type Callback = (error?: Error | null, ...results: unknown[]) => void

/** pg's `Query` and `Client` as they are. Their declarations leave out some members, and give others many overloads. */
interface Query {
  text?: string
  values?: unknown
  types?: unknown
  query_timeout?: number | undefined
  callback?: Callback
}
interface Client {
  connection: pg.Connection
  connect(callback?: Callback): unknown
  query(config: unknown, values?: unknown, callback?: unknown): unknown
  end(callback?: Callback): unknown
  emit(event: string, ...values: unknown[]): boolean
  getStartupConf(): { application_name?: string }
}
const Query = pg.Query as new (...query: unknown[]) => Query
const Client = pg.Client as unknown as new (config?: unknown) => Client

/** pg calls back in the context of whoever opened the socket or released the client, which may be another load. */
function inThisContext(callback: Callback): Callback {
  const context = new AsyncResource('wrap:pg')
  return (...outcome) => context.runInAsyncScope(callback, undefined, ...outcome)
}

/** The `pg` module, with a client that tells of its reads and writes. Some ORMs use no pool, so the client does it all. */
export function trackedPg(reads: Reads, outbox: Outbox): typeof pg {
  class TrackedClient extends Client {
    readonly #session = new Session(this.connection, outbox)
    /** The last of the calls that wait for a load to get its tags. Those after it wait too, to keep their order. */
    #waiting: Promise<unknown> | undefined
    #isOurs: boolean | undefined

    override getStartupConf() {
      const settings = super.getStartupConf()
      return { ...settings, application_name: `${MARK}${outbox.reader} ${settings.application_name ?? ''}`.trim() }
    }

    override emit(event: string, ...values: unknown[]): boolean {
      const isOwnNotice = event === 'notice' && (values[0] as pg.DatabaseError).code === NOTICE_CODE
      return !isOwnNotice && super.emit(event, ...values)
    }

    override connect(callback?: Callback): unknown {
      return super.connect(callback && inThisContext(callback))
    }

    override end(callback?: Callback): unknown {
      return this.#inTurn(() => super.end(callback))
    }

    override query(
      config: (Query & Partial<pg.Submittable>) | undefined,
      values?: unknown,
      callback?: unknown,
    ): unknown {
      if (config?.submit) return this.#submit(config, values, callback)
      const query = config == null ? undefined : new Query(config, values, callback)
      // pg has the errors for these.
      if (!query || (query.callback && typeof query.callback !== 'function'))
        return super.query(config, values, callback)

      query.query_timeout = config?.query_timeout
      if (query.callback) return this.#send(query, query.callback)
      return new Promise((resolve, reject) => {
        this.#send(query, (error, result) => (error ? reject(error) : resolve(result)))
      }).catch((error) => {
        // As in pg: the stack should lead to the caller, and not to the socket.
        Error.captureStackTrace(error)
        throw error
      })
    }

    /** A cursor or a stream, which answers in its own way and time. */
    #submit(submittable: Query, values: unknown, callback: unknown): Query {
      const load = currentLoad()
      if (load) reads.refuse(load, submittable.text, 'it is a cursor or a stream. Use a plain query')
      endCachedReads()
      this.#inTurn(() => super.query(submittable, values, callback))
      return submittable
    }

    #send(query: Query, callback: Callback): void {
      const session = this.#session
      const load = currentLoad()
      const tracking = load && this.#track(load, query)
      const writesBefore = session.writes
      const answer = inThisContext((...outcome) => {
        if (session.writes !== writesBefore) endCachedReads()
        callback(...outcome)
      })
      query.callback = (error, ...results) => {
        if (error) session.failed(error instanceof pg.DatabaseError)
        // The method may go on to return something else, and no write ends a timeout.
        if (error) load?.doNotStore('one of its queries failed')
        else if (load && session.isInTransaction)
          reads.refuse(load, query.text, 'it ran in a transaction. Read outside one')
        if (!tracking && !session.settled) return answer(error, ...results)
        // Outside the promise, so that a callback which throws does so as with pg.
        Promise.all([tracking?.checked, session.settled]).then(() => queueMicrotask(() => answer(error, ...results)))
      }
      this.#inTurn(() => super.query(query), tracking?.ready)
    }

    #track(load: CurrentLoad, query: Query): ReturnType<Reads['track']> | undefined {
      const { text, values, types } = query
      if (typeof text !== 'string') return reads.refuse(load, text, 'it has a name but no text. Pass both')
      // pg would have sent these by the time that the caller can change them.
      const copies = Array.isArray(values) ? values.map((value) => (Array.isArray(value) ? [...value] : value)) : []
      if (Array.isArray(values)) query.values = copies
      const earlier = this.#waiting
      // A list of types overrides those that the text implies.
      const parameters = Array.isArray(types) ? [] : copies
      return reads.track({ load, text, parameters, isOurs: () => this.#leadsToTracked(earlier) })
    }

    /** Asks once for each connection. Gives nothing if that fails, as the query itself then will. */
    async #leadsToTracked(earlier: Promise<unknown> | undefined): Promise<boolean | undefined> {
      await earlier
      if (this.#isOurs === undefined) {
        const probe = { text: IDENTITY_SQL, rowMode: 'array' }
        const result = await (super.query(probe) as Promise<pg.QueryArrayResult>).catch(() => undefined)
        this.#isOurs = result && (await reads.isOurs(result.rows[0]?.[0]))
      }
      return this.#isOurs
    }

    #inTurn(act: () => unknown, after?: Promise<unknown>): unknown {
      if (!after && !this.#waiting) return act()
      const turn = Promise.allSettled([this.#waiting, after]).then(() => {
        if (this.#waiting === turn) this.#waiting = undefined
        return act()
      })
      this.#waiting = turn
      return turn
    }
  }

  class TrackedPool extends pg.Pool {
    constructor(config?: pg.PoolConfig) {
      super(config)
      Object.assign(this, { Client: TrackedClient })
    }

    override connect(callback?: unknown): never {
      return super.connect((callback && inThisContext(callback as Callback)) as Callback) as never
    }
  }

  return { ...pg, Client: TrackedClient as unknown as typeof pg.Client, Pool: TrackedPool }
}
