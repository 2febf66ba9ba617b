import type { EventEmitter } from 'node:events'
import { WrapError, warn } from '@wrap/core'
import { NOTICE_CODE } from '../setup/outbox-sql.js'
import { Changes } from '../writes/changes.js'
import type { Outbox } from '../writes/outbox.js'

/** Starts the `application_name` of a tracked client. It is the one setting that a pooler carries along for a client. */
export const MARK = 'wrap:'

/** Follows the messages of one connection, and invalidates what it wrote as soon as that is committed. */
export class Session {
  isInTransaction = false
  /** Goes up with each sign of a write. */
  writes = 0
  /** Resolves when all that the connection has committed so far is invalidated. Absent if it already is. */
  settled: Promise<void> | undefined
  #changes = new Changes()
  #isMarked = false
  /** Something may have been written that no notice told of. */
  #mustSync = false
  #wasRolledBack = false

  /** It must listen before pg does, so that it has seen a message by the time a query is answered. */
  constructor(
    connection: EventEmitter,
    private readonly outbox: Outbox,
  ) {
    connection.on('parameterStatus', ({ parameterName, parameterValue }) => {
      if (parameterName === 'application_name') this.#isMarked = parameterValue.startsWith(MARK)
    })
    connection.on('notice', ({ code, message }) => code === NOTICE_CODE && this.#hear(message))
    connection.on('commandComplete', ({ text }) => this.#completed(text))
    connection.on('readyForQuery', ({ status }) => this.#ready(status !== 'I'))
  }

  /** A procedure can commit and then throw, and a `COMMIT` whose answer was lost may have gone through. */
  failed(wasAnswered: boolean): void {
    if (this.#changes.isEmpty || (wasAnswered && this.isInTransaction)) return
    this.#await(this.outbox.invalidate(this.#changes, false))
  }

  #hear(message: string): void {
    this.writes++
    this.#wasRolledBack = false
    try {
      this.#changes.add(JSON.parse(message))
    } catch {
      this.#mustSync = true
    }
  }

  #completed(command: string): void {
    this.#wasRolledBack = command === 'ROLLBACK'
    // With AND CHAIN, or a BEGIN in the same text, the connection never goes idle.
    if (command === 'COMMIT') this.#flush()
    // This goes idle without a commit, which any connection may make later.
    else if (command === 'PREPARE TRANSACTION') this.#changes = new Changes()
    else if (command === 'COMMIT PREPARED') this.#mustSync = true
  }

  #ready(isInTransaction: boolean): void {
    this.isInTransaction = isInTransaction
    if (!this.#isMarked) this.#wentUnheard()
    if (isInTransaction) return
    if (this.#wasRolledBack) this.#changes = new Changes()
    this.#flush()
    if (this.#mustSync) this.#await(this.outbox.catchUp())
    this.#mustSync = false
  }

  #wentUnheard(): void {
    this.writes++
    this.#mustSync = true
    const advice = `Set it in the connection's options, or keep its start, which is ${MARK} and an id.`
    warn(
      this.outbox,
      new WrapError('PG_UNMARKED', `a connection's application_name was changed, so it hears of no writes. ${advice}`),
      'Each of its queries waits for a poll.',
    )
  }

  #flush(): void {
    if (this.#changes.isEmpty) return
    this.#await(this.outbox.invalidate(this.#changes, true))
    this.#changes = new Changes()
  }

  #await(work: Promise<unknown>): void {
    const settled = Promise.allSettled([this.settled, work]).then(() => {
      if (this.settled === settled) this.settled = undefined
    })
    this.settled = settled
  }
}
