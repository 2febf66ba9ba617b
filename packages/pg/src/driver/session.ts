import { WrapError, warn } from '@wrap/core'
import type pg from 'pg'
import type { Poller } from '../poller.js'
import { MARK, NOTICE_CODE } from '../setup/log-sql.js'
import { OwnWrites, type WriterParts } from '../writes/own-writes.js'

/** Commands whose effects no trigger reports. */
const UNREPORTED = /^(CREATE|ALTER|DROP|GRANT|REVOKE|REASSIGN|IMPORT|DO$|COMMIT PREPARED)/
/** Texts that may change triggers, or lose the mark and get it back before the server would say so. */
const UNHEARD = /wrap_pg\.|client_encoding|\bset\s+(local\s+|session\s+)?names\b/i

const PROTOCOL_3 = 0x30000

/** pg's own packet always ends with `client_encoding=UTF8`. As a start-up setting, the mark also outlasts a `RESET ALL`. */
function startupPacket(settings: Record<string, string>): Buffer {
  const pairs = Object.entries({ ...settings, client_encoding: MARK }).flat()
  const packet = Buffer.from(`${'\0'.repeat(8)}${pairs.join('\0')}\0\0`)
  packet.writeInt32BE(packet.length)
  packet.writeInt32BE(PROTOCOL_3, 4)
  return packet
}

/** Follows the messages of one connection, and invalidates what it wrote as soon as that is committed. */
export class Session {
  isInTransaction = false
  /** Goes up with each sign of a write. */
  writes = 0
  /** Resolves when all that the connection has committed so far is invalidated. Absent if it already is. */
  settled: Promise<void> | undefined
  /** With `standard_conforming_strings` off, the server reads a backslash otherwise than our parser. */
  hasStandardStrings = true
  #own: OwnWrites | undefined
  #encoding = ''
  /** A pooler that ignores the mark at the start would not carry a later one along either. */
  #takesMark: boolean | undefined
  /** Something may have changed that no notice told of. With `'DDL'`, tables may also need new triggers. */
  #unheard: 'writes' | 'DDL' | undefined
  #wasRolledBack = false

  /** It must listen before pg does, so that it has seen a message by the time a query is answered. */
  constructor(
    connection: pg.Connection,
    private readonly writer: WriterParts,
    private readonly poller: Poller,
  ) {
    Object.assign(connection, {
      startup: (settings: Record<string, string>) => connection.stream.write(startupPacket(settings)),
    })
    connection.on('parameterStatus', ({ parameterName, parameterValue }) => {
      if (parameterName === 'client_encoding') this.#encoding = parameterValue
      if (parameterName === 'standard_conforming_strings') this.hasStandardStrings = parameterValue === 'on'
    })
    connection.on('notice', ({ code, message }) => code === NOTICE_CODE && this.#hear(message))
    connection.on('commandComplete', ({ text }) => this.#completed(text))
    connection.on('readyForQuery', ({ status }) => this.#ready(status !== 'I'))
    connection.on('end', () => this.#ended())
  }

  /** The statement that gives the connection its mark back, if that is due. Migration tools run `SET NAMES 'utf8'`. */
  takeRemark(): string | undefined {
    if (!this.#takesMark || this.isInTransaction || this.#encoding !== 'UTF8') return undefined
    this.#encoding = ''
    return `SET client_encoding = '${MARK}'`
  }

  /** Call this when a query has its outcome. */
  answered(text: string, error?: { severity?: string }): void {
    // A procedure can commit and then throw, and a COMMIT whose answer was lost may have gone through.
    if (error && this.#own && !(error.severity && this.isInTransaction)) this.#await(this.#own.invalidate(false))
    // A command that works CONCURRENTLY commits its first half.
    if (!UNHEARD.test(text) && !(error && /\bconcurrently\b/i.test(text))) return
    this.#doubt('DDL')
    if (this.isInTransaction) this.#hold()
    else this.#catchUp()
  }

  #hear(notice: string): void {
    this.writes++
    this.#wasRolledBack = false
    this.#own ??= new OwnWrites(this.writer)
    try {
      this.#own.hear(notice)
    } catch {
      this.#doubt('writes')
    }
  }

  #completed(command: string): void {
    this.#wasRolledBack = command === 'ROLLBACK'
    // With AND CHAIN, or a BEGIN in the same text, the connection never goes idle.
    if (command === 'COMMIT') this.#commit()
    // This goes idle without a commit, which any connection may make later.
    else if (command === 'PREPARE TRANSACTION') this.#discard()
    else if (UNREPORTED.test(command)) this.#doubt('DDL')
  }

  #ready(isInTransaction: boolean): void {
    const isFirst = this.#takesMark === undefined
    this.#takesMark ??= this.#encoding === MARK
    this.isInTransaction = isInTransaction
    if (this.#encoding !== MARK && !isFirst) this.#wentUnheard()
    if (isInTransaction) {
      if (this.#own || this.#unheard) this.#hold()
      return
    }
    if (this.#wasRolledBack) this.#discard()
    this.#commit()
  }

  /** The server rolls back what was open, unless a commit was on its way. The polls find that. */
  #ended(): void {
    const own = this.#own
    this.#own = undefined
    if (own) this.#await(own.invalidate(false).then(() => own.lift()))
  }

  #wentUnheard(): void {
    this.#doubt('writes')
    if (this.#takesMark && this.#encoding === 'UTF8') return
    const cause = this.#takesMark ? 'was changed' : `is not ${MARK}, as it asked of its server or pooler`
    warn(
      this.poller,
      new WrapError('PG_UNMARKED', `a connection's client_encoding ${cause}, so it hears of no writes.`),
      'Each of its queries waits for a poll.',
    )
  }

  #doubt(what: 'writes' | 'DDL'): void {
    this.writes++
    if (this.#unheard !== 'DDL') this.#unheard = what
  }

  #hold(): void {
    this.#own ??= new OwnWrites(this.writer)
    this.#own.hold(!!this.#unheard)
  }

  #discard(): void {
    this.#own?.lift()
    this.#own = undefined
  }

  #commit(): void {
    const own = this.#own
    this.#own = undefined
    if (own) this.#await(own.invalidate(true))
    this.#catchUp()
    if (own) this.settled?.then(() => own.lift())
  }

  #catchUp(): void {
    if (this.#unheard) this.#await(this.poller.catchUp({ mends: this.#unheard === 'DDL' }))
    this.#unheard = undefined
  }

  #await(work: Promise<unknown>): void {
    const settled = Promise.allSettled([this.settled, work]).then(() => {
      if (this.settled === settled) this.settled = undefined
    })
    this.settled = settled
  }
}
