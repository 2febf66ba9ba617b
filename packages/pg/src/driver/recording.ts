import pg from 'pg'
import type { Callback } from './call.js'

/** A query's answer as the server sent it, so that each caller can have it parsed in its own way. */
export interface Recording {
  fields: pg.FieldDef[]
  rows: (string | null)[][]
  command: string
}

/** A larger answer would push many others out of memory. */
const MOST_CHARACTERS = 1_000_000
/** What a value costs besides its text. */
const OVERHEAD = 4

/** Listens to a connection, for one query at a time. */
export class Recorder {
  #recording: Recording | undefined
  #finished: Recording | undefined
  #room = 0

  constructor(connection: pg.Connection) {
    connection.on('rowDescription', ({ fields }) => {
      if (this.#recording) this.#recording.fields = fields.map((field: pg.FieldDef) => ({ ...field }))
    })
    connection.on('dataRow', ({ fields }) => {
      if (!this.#recording) return
      for (const value of fields) this.#room -= OVERHEAD + (value?.length ?? 0)
      if (this.#room < 0) this.#recording = undefined
      else this.#recording.rows.push([...fields])
    })
    connection.on('commandComplete', ({ text }) => {
      // In pipeline mode, the next query's rows may follow at once.
      if (this.#recording) this.#finished = { ...this.#recording, command: text }
      this.#recording = undefined
    })
  }

  start(): void {
    this.#recording = { fields: [], rows: [], command: '' }
    this.#room = MOST_CHARACTERS
  }

  /** Gives nothing if the answer was too large. */
  stop(): Recording | undefined {
    const recording = this.#finished
    this.#recording = this.#finished = undefined
    return recording
  }
}

/** How pg hands a query the server's messages. */
interface Listening {
  handleRowDescription(message: { fields: unknown }): void
  handleDataRow(message: { fields: unknown }): void
  handleCommandComplete(message: { text: string }): void
  handleReadyForQuery(): void
}

/** Has pg's own code build the result, with the caller's row mode and parsers. */
export function replay({ fields, rows, command }: Recording, config: object, callback: Callback): void {
  const query = new pg.Query({ ...config, callback } as never) as unknown as Listening
  query.handleRowDescription({ fields })
  for (const row of rows) query.handleDataRow({ fields: row })
  query.handleCommandComplete({ text: command })
  query.handleReadyForQuery()
}
