import { type CurrentLoad, currentLoad, endCachedReads } from '@wrap/cache'
import pg from 'pg'
import type { Poller } from '../poller.js'
import type { Reads } from '../reads/reads.js'
import { NOTICE_CODE } from '../setup/log-sql.js'
import type { WriterParts } from '../writes/own-writes.js'
import { type Callback, inThisContext, QueryCall } from './call.js'
import { Line } from './line.js'
import { mayBePrismaBatch } from './prisma.js'
import { Recorder, type Recording, replay } from './recording.js'
import { Session } from './session.js'
import { Wire } from './wire.js'

export interface DriverParts {
  reads: Reads
  poller: Poller
  writer: WriterParts
}

/** pg's `Client` as it is. Its declarations give these members many overloads. */
interface Client {
  connection: pg.Connection & { parsedStatements: Record<string, string> }
  binary?: boolean
  pipeline?: boolean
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

/** The events that pg emits between the answers to queries. */
const ORDERED = new Set(['notice', 'notification', 'drain', 'error', 'end'])

const NO_EXTENSION = 'Prisma may have merged it with other calls. Add .$extends(tracker.prisma) to the client'

/** Makes a client tell of its reads and writes. Some ORMs use no pool, so the client does it all. */
export function trackedClient(Base: ClientClass, { reads, poller, writer }: DriverParts): ClientClass {
  return class Client extends Base {
    readonly #session = new Session(this.connection, writer, poller)
    readonly #wire = new Wire(this.connection, this.#session, (config) => super.query(config))
    readonly #recorder = new Recorder(this.connection)
    /** A query waits here until its load has its tags. */
    readonly #sends = new Line()
    /** An answer waits here until its writes are invalidated, and its load's tags are checked. */
    readonly #answers = new Line()
    #queries = 0
    /** How many have had their turn, and not yet their answer. */
    #unanswered = 0
    #onceAnswered: (() => void) | undefined
    #opener: WeakRef<CurrentLoad> | undefined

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
      const end = (): unknown => super.end(() => this.#answers.run(callback))
      this.#wire.end()
      // Unless it pipelines, pg cuts off a query that is under way. That is how a pool gets rid of one that hangs.
      return !this.pipeline && (this.#unanswered || this.#wire.isAsking) ? end() : this.#sends.run(end)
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
      let isAnswered = false
      for (const name of ['handleReadyForQuery', 'handleError'] as const) {
        const handle = submittable[name]
        submittable[name] = (...values) => {
          this.#answered(submittable.text, load, name === 'handleError' ? (values[0] as Error) : undefined)
          const answer = (): unknown => handle?.apply(submittable, values)
          if (isAnswered) this.#answers.run(answer, this.#session.settled)
          else this.#deliver(answer, this.#session.settled)
          isAnswered = true
        }
      }
      this.#inTurn(submittable.text, () => super.query(...given))
      return submittable
    }

    #send(call: QueryCall, load: CurrentLoad | undefined, callback: Callback): void {
      const session = this.#session
      const { writes } = session
      const answer = inThisContext((...outcome) => {
        if (session.writes !== writes) endCachedReads()
        callback(...outcome)
      })
      if (load && typeof call.text === 'string') return void this.#read(call, load, answer)
      if (load) reads.refuse(load, undefined, 'it has a name but no text. Pass both')
      if (!this.#sends.isEmpty) call.freeze()
      this.#inTurn(call.text, () =>
        this.#pass(call, (error, ...results) => {
          this.#answered(call.text, load, error)
          this.#deliver(() => answer(error, ...results), session.settled)
        }),
      )
    }

    /** A load's query waits for all earlier ones. Only then is it known what state its session is in. */
    async #read(call: QueryCall, load: CurrentLoad, answer: Callback): Promise<void> {
      const { text, parameters } = call as QueryCall & { text: string }
      const wire = this.#wire
      call.freeze()
      this.#queries++
      const place = this.#sends.take()
      await place.turn
      if (this.#unanswered) await new Promise<void>((resolve) => (this.#onceAnswered = resolve))
      await wire.prepare(call.timeout)

      let isSent = false
      const send = (records: boolean, isTracked = true): Promise<Recording | undefined> =>
        new Promise((resolve) => {
          isSent = true
          this.#unanswered++
          const finish: Callback = (error, ...results) => {
            const recording = this.#recorder.stop()
            this.#answered(text, load, error, isTracked)
            resolve(error ? undefined : recording)
            this.#deliver(() => answer(error, ...results), Promise.all([tracking, this.#session.settled]))
          }
          if (records) this.#recorder.start()
          if (wire.interruption) queueMicrotask(finish.bind(undefined, wire.interruption))
          else this.#pass(call, finish)
          place.leave()
        })
      // A class of the application's may do more with a query than send it.
      const isPlain = (Base as unknown) === pg.Client && !this.binary
      const values = isPlain ? call.valuesForRecording(this.connection.parsedStatements) : undefined
      const isOpener = this.#opener?.deref() === load
      const tracking: Promise<Recording | undefined> = reads.track({
        load,
        wire,
        text,
        parameters,
        values,
        isOpener,
        send,
      })
      const recording = await tracking
      if (isSent) return
      if (!recording || wire.interruption) {
        if (!wire.interruption) await wire.endLookups(text)
        return void send(false, false)
      }

      place.leave()
      const isLast = this.#sends.isEmpty && !this.#unanswered
      replay(recording, call.configForRecording(this), (...outcome) => this.#answers.run(() => answer(...outcome)))
      if (isLast) this.emit('drain')
    }

    #inTurn(text: unknown, send: () => unknown): void {
      this.#queries++
      this.#sends.run(() => {
        void this.#wire.remark()
        void this.#wire.endLookups(text)
        this.#unanswered++
        send()
      })
    }

    /** A class of the application's may take only the form that its callers use. */
    #pass(call: QueryCall, finish: Callback): void {
      try {
        const sent = super.query(...call.argumentsWith(call.callback ? finish : undefined))
        if (!call.callback) Promise.resolve(sent).then((result) => finish(null, result), finish)
      } catch (error) {
        finish(error as Error)
      }
    }

    #answered(text: unknown, load: CurrentLoad | undefined, error: Error | null | undefined, isTracked = false): void {
      this.#session.answered(`${text}`, (error as object | null) ?? undefined)
      this.#wire.answered(typeof text === 'string' ? text : undefined, load, isTracked)
      if (!error) return
      this.#wire.doubt()
      // The method may go on to return something else, and no write ends a timeout.
      load?.doNotStore('one of its queries failed')
    }

    #deliver(answer: () => unknown, after: Promise<unknown> | undefined): void {
      this.#answers.run(() => {
        if (!--this.#unanswered) this.#onceAnswered?.()
        answer()
      }, after)
    }
  }
}
