import type { CurrentLoad } from '@wrap/cache'
import type pg from 'pg'
import type { Catalog } from '../reads/catalog.js'
import type { Ask } from '../reads/links.js'
import type { Session } from './session.js'
import { type Isolation, isolationIn, READ_COMMITTED, type Whereabouts, WhereaboutsKeeper } from './whereabouts.js'

/** The application may have set parsers of its own. */
const AS_TEXT = { getTypeParser: () => String }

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
  readonly #keeper: WhereaboutsKeeper
  #isEnding = false
  #hasSavepoint = false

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
    return this.#keeper.under(catalog)
  }

  /** Its failure leaves a transaction as it was. */
  readonly lookUp: Ask = async (text, values) => {
    if (this.#isEnding) throw new Error('The client is ending')
    if (this.session.isInTransaction && !this.#hasSavepoint) {
      await this.#ask('SAVEPOINT wrap_pg_lookup')
      this.#hasSavepoint = true
    }
    try {
      return await this.#ask(text, values)
    } catch (error) {
      if (this.#hasSavepoint) await this.#ask('ROLLBACK TO wrap_pg_lookup')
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
    transaction.isolation = Math.max(transaction.isolation, isolationIn(text ?? ''))
    if (session.isInTransaction) return
    transaction.snapshot.end()
    this.transaction = undefined
  }

  /** What is known of the connection no longer says that it would answer. */
  doubt(): void {
    this.#keeper.forget()
  }

  end(): void {
    this.#isEnding = true
    this.doubt()
  }

  async #ask(text: string, values?: readonly unknown[]): Promise<string[]> {
    this.isAsking = true
    try {
      const { rows } = (await this.query({ text, values, rowMode: 'array', types: AS_TEXT })) as pg.QueryArrayResult
      return rows.map(([value]) => value)
    } finally {
      this.isAsking = false
    }
  }
}
