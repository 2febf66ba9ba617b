import { type CurrentLoad, currentLoad, endCachedReads } from '@wrap/cache'
import type pg from 'pg'
import type { Poller } from '../poller.js'
import { IDENTITY_SQL } from '../reads/catalog-sql.js'
import type { Reads, Whereabouts } from '../reads/reads.js'
import { NOTICE_CODE } from '../setup/log-sql.js'
import type { WriterParts } from '../writes/own-writes.js'
import { type Callback, inThisContext, QueryCall } from './call.js'
import { Line } from './line.js'
import { mayBePrismaBatch } from './prisma.js'
import { Session } from './session.js'

export interface DriverParts {
  reads: Reads
  poller: Poller
  writer: WriterParts
}

/** pg's `Client` as it is. Its declarations give these members many overloads. */
interface Client {
  connection: pg.Connection
  connect(callback?: Callback): unknown
  query(...call: unknown[]): unknown
  end(callback?: Callback): unknown
  emit(event: string, ...values: unknown[]): boolean
  listenerCount(event: string): number
}
export type ClientClass = new (...config: unknown[]) => Client

/** A cursor or a stream, which answers in its own way and time. */
interface Submittable {
  text?: string
  submit: unknown
  handleReadyForQuery?: (...values: unknown[]) => void
  handleError?: (...values: unknown[]) => void
}

const WHEREABOUTS = {
  text: `SELECT pg_catalog.json_build_object('identity', ${IDENTITY_SQL}, 'temporary', ARRAY(
    SELECT relname FROM pg_catalog.pg_class
    WHERE pg_catalog.pg_my_temp_schema() <> 0 AND relnamespace = pg_catalog.pg_my_temp_schema()))::text`,
  rowMode: 'array',
}
const MAY_CHANGE_TEMPORARY = /\b(temp|temporary|pg_temp|drop|discard)\b/i
/** The events that pg emits between the answers to queries. */
const ORDERED = new Set(['notice', 'notification', 'drain', 'error', 'end'])

const IN_TRANSACTION = 'it ran in a transaction. Read outside one'
const BACKSLASH = 'it has a backslash, and standard_conforming_strings is off. Turn that on'
const NO_EXTENSION = 'Prisma may have merged it with other calls. Add .$extends(tracker.prisma) to the client'

/** Makes a client tell of its reads and writes. Some ORMs use no pool, so the client does it all. */
export function trackedClient(Base: ClientClass, { reads, poller, writer }: DriverParts): ClientClass {
  return class Client extends Base {
    readonly #session = new Session(this.connection, writer, poller)
    /** A query waits here until its load has its tags. */
    readonly #sends = new Line()
    /** An answer waits here until its writes are invalidated, and its load's tags are checked. */
    readonly #answers = new Line()
    #queries = 0
    #opener: WeakRef<CurrentLoad> | undefined
    #whereabouts: Promise<Whereabouts | undefined> | undefined

    override connect(callback?: Callback): unknown {
      const load = currentLoad()
      this.#opener = load && new WeakRef(load)
      return super.connect(callback && inThisContext(callback))
    }

    override emit(event: string, ...values: unknown[]): boolean {
      // The base's constructor may emit, before this class has its fields.
      if (!ORDERED.has(event) || !(#answers in this)) return super.emit(event, ...values)
      if (event === 'notice' && (values[0] as pg.DatabaseError).code === NOTICE_CODE) return false
      const hasListeners = this.listenerCount(event) > 0
      const queries = this.#sends.isEmpty ? this.#queries : -1
      this.#answers.run(() => (event !== 'drain' || queries === this.#queries) && super.emit(event, ...values))
      return hasListeners
    }

    override end(callback?: Callback): unknown {
      if (!callback) return new Promise((resolve) => this.end(() => resolve(undefined)))
      return this.#sends.run(() => super.end(() => this.#answers.run(callback)))
    }

    override query(...given: unknown[]): unknown {
      const [config, values, callback] = given as [string | object | undefined, unknown, unknown]
      if (typeof (config as Submittable | undefined)?.submit === 'function')
        return this.#submit(config as Submittable, given)
      const call = config == null ? undefined : new QueryCall(config, values, callback)
      // pg has the errors for these.
      if (!call || (call.callback && typeof call.callback !== 'function')) return super.query(...given)

      const load = currentLoad()
      if (mayBePrismaBatch(config as string | object, load)) {
        if (load) reads.refuse(load, call.text as string, NO_EXTENSION)
        writer.integration.doNotStoreAny(`a query cannot be tracked: ${NO_EXTENSION}.`)
      }
      if (call.callback) return this.#send(call, load, call.callback as Callback)
      return new Promise((resolve, reject) => {
        this.#send(call, load, (error, result) => (error ? reject(error) : resolve(result)))
      }).catch((error) => {
        // As in pg: the stack should lead to the caller, and not to the socket.
        Error.captureStackTrace(error)
        throw error
      })
    }

    #submit(submittable: Submittable, given: unknown[]): Submittable {
      const load = currentLoad()
      if (load) reads.refuse(load, submittable.text, 'it is a cursor or a stream. Use a plain query')
      endCachedReads()
      for (const name of ['handleReadyForQuery', 'handleError'] as const) {
        const handle = submittable[name]
        submittable[name] = (...values) => {
          this.#session.answered(`${submittable.text}`, name === 'handleError' ? (values[0] as object) : undefined)
          this.#answers.run(() => handle?.apply(submittable, values), this.#session.settled)
        }
      }
      this.#inTurn(`${submittable.text}`, () => super.query(...given))
      return submittable
    }

    #send(call: QueryCall, load: CurrentLoad | undefined, callback: Callback): void {
      const session = this.#session
      const text = `${call.text}`
      const tracking = load && this.#track(load, call)
      const { writes, stepsInTransactions } = session
      const answer = inThisContext((...outcome) => {
        if (session.writes !== writes) endCachedReads()
        callback(...outcome)
      })
      const finish: Callback = (error, ...results) => {
        session.answered(text, (error as object | null) ?? undefined)
        // The method may go on to return something else, and no write ends a timeout.
        if (error) load?.doNotStore('one of its queries failed')
        else if (tracking && session.stepsInTransactions !== stepsInTransactions)
          reads.refuse(load, text, IN_TRANSACTION)
        else if (tracking && !session.hasStandardStrings && text.includes('\\')) reads.refuse(load, text, BACKSLASH)
        const after = tracking ? Promise.all([tracking.checked, session.settled]) : session.settled
        this.#answers.run(() => answer(error, ...results), after)
      }
      if (tracking || !this.#sends.isEmpty) call.freeze()
      // A class of the application's may take only the form that its callers use.
      const send = call.callback
        ? () => super.query(...call.argumentsWith(finish))
        : async () => finish(...(await outcomeOf(() => super.query(...call.argumentsWith(undefined)))))
      this.#inTurn(text, send, tracking?.ready)
    }

    #track(load: CurrentLoad, { text, parameters }: QueryCall): ReturnType<Reads['track']> | undefined {
      if (typeof text !== 'string') return reads.refuse(load, undefined, 'it has a name but no text. Pass both')
      if (this.#session.isInTransaction && this.#sends.isEmpty) return reads.refuse(load, text, IN_TRANSACTION)
      const earlier = new Promise<void>((resolve) => this.#sends.run(resolve))
      const whereabouts = (): Promise<Whereabouts | undefined> => earlier.then(() => this.#ask())
      return reads.track({ load, text, parameters, isOpener: this.#opener?.deref() === load, whereabouts })
    }

    /** Asks once for each connection, and again after a statement that may have changed the answer. */
    #ask(): Promise<Whereabouts | undefined> {
      this.#whereabouts ??= outcomeOf(() => super.query({ ...WHEREABOUTS })).then(([error, result]) => {
        if (error) this.#whereabouts = undefined
        return error ? undefined : JSON.parse((result as pg.QueryArrayResult).rows[0]?.[0])
      })
      return this.#whereabouts
    }

    #inTurn(text: string, send: () => unknown, after?: Promise<unknown>): void {
      this.#queries++
      this.#sends.run(() => {
        const remark = this.#session.takeRemark()
        if (remark) void outcomeOf(() => super.query(remark))
        if (MAY_CHANGE_TEMPORARY.test(text)) this.#whereabouts = undefined
        send()
      }, after)
    }
  }
}

async function outcomeOf(query: () => unknown): Promise<[Error | null, unknown?]> {
  try {
    return [null, await query()]
  } catch (error) {
    return [error as Error]
  }
}
