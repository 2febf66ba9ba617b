import { AsyncResource } from 'node:async_hooks'
import utils from 'pg/lib/utils.js'

export type Callback = (error?: Error | null, ...results: unknown[]) => void

interface QueryConfig {
  text?: unknown
  name?: unknown
  values?: unknown
  types?: unknown
  callback?: unknown
  rowMode?: unknown
  binary?: unknown
  rows?: unknown
  query_timeout?: unknown
}

/** pg calls back in the context of whoever opened the socket or released the client, which may be another load. */
export function inThisContext(callback: Callback): Callback {
  const context = new AsyncResource('wrap:pg')
  return (...outcome) => context.runInAsyncScope(callback, undefined, ...outcome)
}

/** The arguments of one `client.query()`, in any of the forms that pg takes. */
export class QueryCall {
  readonly text: unknown
  readonly callback: unknown
  readonly timeout: unknown
  readonly #config: QueryConfig | string
  #isFrozen = false
  #values: unknown

  constructor(config: QueryConfig | string, values: unknown, callback: unknown) {
    const given: QueryConfig = typeof config === 'string' ? { text: config } : config
    this.text = given.text
    this.timeout = given.query_timeout
    this.callback = callback || (typeof values === 'function' ? values : given.callback)
    this.#values = values && typeof values !== 'function' ? values : given.values
    // A tagged template has its text and name as getters.
    this.#config =
      typeof config === 'string' ? config : { ...config, text: this.text, name: given.name, callback: undefined }
  }

  /** The values as they are now. There are none if a list of types overrides those that the text implies. */
  get parameters(): unknown[] {
    if (!Array.isArray(this.#values) || Array.isArray((this.#config as QueryConfig).types)) return []
    return this.#values.map((value) => (Array.isArray(value) ? [...value] : value))
  }

  /** For a call that has to wait: pg would have sent the values by the time that the caller can change them. */
  freeze(): void {
    try {
      if (Array.isArray(this.#values)) this.#values = this.#values.map((value) => utils.prepareValue(value))
      this.#isFrozen = Array.isArray(this.#values ?? [])
    } catch {
      // pg meets the same error, and reports it in its own way.
    }
  }

  /**
   * Its frozen values as one text, unless a recording could not stand in for the server. A named statement must be sent once,
   * since a later call may leave its text out.
   */
  valuesForRecording(prepared: Readonly<Record<string, unknown>>): string | undefined {
    const { name, types, binary, rows } = this.#config as QueryConfig
    const isPlain = this.#isFrozen && !binary && !rows && !Array.isArray(types)
    return isPlain && (!name || prepared[`${name}`] === this.text) ? JSON.stringify(this.#values ?? []) : undefined
  }

  /** @param client Has the parsers, unless the call brings its own. */
  configForRecording(client: object): object {
    const { rowMode, types } = this.#config as QueryConfig
    return { text: this.text, rowMode, types: types || client }
  }

  /** To pass on to pg. */
  argumentsWith(callback: Callback | undefined): unknown[] {
    if (callback) return [this.#config, this.#values, callback]
    return this.#values === undefined ? [this.#config] : [this.#config, this.#values]
  }
}
