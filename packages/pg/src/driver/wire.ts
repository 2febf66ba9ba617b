import type { CurrentLoad } from '@wrap/cache'
import type pg from 'pg'
import type { Catalog } from '../reads/catalog.js'
import type { Ask } from '../reads/links.js'
import type { Session } from './session.js'
import { type Isolation, isolationIn, READ_COMMITTED, type Whereabouts, WhereaboutsKeeper } from './whereabouts.js'

/** The application may have set parsers of its own. */
const AS_TEXT = { getTypeParser: () => String }

/** A cancel, a time limit or the end of the connection. It was meant for the query that the question went ahead of. */
function isInterruption({ code = '', message }: Error & { code?: string }): boolean {
  return /^(57|55P03|08|E[A-Z]+$)/.test(code) || /^(Query read timeout|Connection terminated)/.test(message)
}

/** One that a load has begun. */
interface Transaction {
  readonly load: CurrentLoad
  /** Its queries may all see the data as it was at its start. */
  readonly snapshot: Awaited<ReturnType<CurrentLoad['beginSnapshot']>>
  /** The strictest that its statements have named. Its session's default may be stricter. */
  isolation: Isolation
}

/** A tracked connection, as the tracking of a read uses it. It puts its own questions between the application's queries. */
export class Wire {
  transaction: Transaction | undefined
  /** Whether the server is at work on one of those questions. */
  isAsking = false
  /** What has met a question for the present query, and so is that query's outcome. */
  interruption: Error | undefined
  readonly #keeper: WhereaboutsKeeper
  #isEnding = false
  #hasSavepoint = false
  /** After a failure, the server may have yet to say whether a transaction is open. */
  #isUnsettled = false
  #timeout: unknown

  constructor(
    connection: pg.Connection,
    private readonly session: Session,
    private readonly query: (config: object) => unknown,
  ) {
    this.#keeper = new WhereaboutsKeeper(connection, (text, values) => this.#ask(text, values))
  }

  get hasStandardStrings(): boolean {
    return this.session.hasStandardStrings
  }

  /**
   * Call it for each query of a load, once all earlier ones have their outcomes.
   *
   * @param timeout The query's own `query_timeout`.
   */
  async prepare(timeout: unknown): Promise<void> {
    this.interruption = undefined
    this.#timeout = timeout
    if (this.#isUnsettled)
      this.#isUnsettled = await this.#ask('').then(
        () => false,
        () => true,
      )
    this.#leaveEndedTransaction()
    await this.remark()
  }

  isInTransactionOfOthers(load: CurrentLoad): boolean {
    return this.session.isInTransaction && this.transaction?.load !== load
  }

  /** That of its transaction. A query outside one counts as read committed. */
  isolationAt(place: Whereabouts | undefined): Isolation {
    return this.transaction ? Math.max(this.transaction.isolation, place?.isolation ?? READ_COMMITTED) : READ_COMMITTED
  }

  async beginFor(load: CurrentLoad): Promise<void> {
    this.transaction ??= { load, snapshot: await load.beginSnapshot(), isolation: READ_COMMITTED }
  }

  whereabouts(catalog: Catalog): Promise<Whereabouts | undefined> {
    return this.interruption ? Promise.resolve(undefined) : this.#keeper.under(catalog)
  }

  /** Its failure leaves a transaction as it was, unless that is an interruption. */
  readonly lookUp: Ask = async (text, values) => {
    if (this.#isEnding || this.interruption) throw new Error('The connection takes no lookup')
    if (this.session.isInTransaction && !this.#hasSavepoint) {
      await this.#ask('SAVEPOINT wrap_pg_lookup')
      this.#hasSavepoint = true
    }
    try {
      return await this.#ask(text, values)
    } catch (error) {
      if (this.#hasSavepoint && !this.interruption) await this.#ask('ROLLBACK TO wrap_pg_lookup')
      throw error
    }
  }

  /** The lookups' savepoint may stay for as long as only tracked reads follow. Call this before any other query. */
  endLookups(next: unknown): Promise<unknown> | undefined {
    if (!this.#hasSavepoint) return undefined
    this.#hasSavepoint = false
    return /^(commit|rollback);?$/i.test(`${next}`) ? undefined : this.#ask('RELEASE wrap_pg_lookup').catch(() => {})
  }

  /** Gives the connection its mark back, if that is due. */
  remark(): Promise<unknown> | undefined {
    const statement = this.session.takeRemark()
    return statement ? this.#ask(statement).catch(() => {}) : undefined
  }

  /** Call it when one of the application's queries has its outcome. */
  answered(text: string | undefined, load: CurrentLoad | undefined, isHarmless: boolean): void {
    const { transaction, session } = this
    this.#keeper.answered(text, isHarmless, session.isInTransaction)
    if (!transaction) return
    if (transaction.load !== load) transaction.load.doNotStore('other code used its transaction')
    if (/isolation/i.test(`${text}`)) transaction.isolation = Math.max(transaction.isolation, isolationIn(`${text}`))
    this.#leaveEndedTransaction()
  }

  /** What is known of the connection no longer says that it would answer. */
  doubt(): void {
    this.#isUnsettled = true
    this.#keeper.forget()
  }

  end(): void {
    this.#isEnding = true
    this.#keeper.forget()
  }

  #leaveEndedTransaction(): void {
    if (this.session.isInTransaction) return
    this.transaction?.snapshot.end()
    this.transaction = undefined
  }

  async #ask(text: string, values?: readonly unknown[]): Promise<string[]> {
    this.isAsking = true
    try {
      const config = { text, values, rowMode: 'array', types: AS_TEXT, query_timeout: this.#timeout }
      return ((await this.query(config)) as pg.QueryArrayResult).rows.map(([value]) => value)
    } catch (error) {
      if (isInterruption(error as Error)) this.interruption ??= error as Error
      throw error
    } finally {
      this.isAsking = false
    }
  }
}
