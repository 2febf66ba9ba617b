import { normalizeSync } from 'libpg-query'
import { analyse, type Findings } from '../analysis/analyse.js'
import { Untrackable } from '../analysis/hazards.js'
import type { Catalog } from './catalog.js'

/** Some ORMs write values into the text, so the texts have no end. This is in characters. */
const MOST_REMEMBERED = 1_000_000
/** Parsing a longer text would hold up the process. */
const LONGEST_TEXT = 250_000
const SHOWN_LENGTH = 160

/** A query's text that can be tracked, analysed for one catalog. */
export class Analysis {
  #shown: string | undefined

  /**
   * @param id Stands for all the others, in less room.
   * @param schema Given if it holds only for sessions whose path begins there.
   */
  constructor(
    readonly id: string,
    private readonly text: string,
    readonly catalog: Catalog,
    readonly schema: string | undefined,
    readonly findings: Findings,
  ) {}

  get shown(): string {
    this.#shown ??= show(this.text)
    return this.#shown
  }
}

/** Analyses each text once, as long as there is room. */
export class Analyses {
  readonly #byText = new Map<string, Analysis | Untrackable>()
  #size = 0
  #count = 0

  constructor(readonly catalog: Catalog) {}

  /** @param schema The first on the session's path. Give it only for a text that needs it. */
  of(text: string, schema?: string): Analysis | Untrackable {
    if (text.length > LONGEST_TEXT) return new Untrackable(`it has more than ${LONGEST_TEXT} characters`)
    if (text.includes('\0')) return new Untrackable('it could not be parsed')
    const name = schema === undefined ? text : `${schema}\0${text}`
    const known = this.#byText.get(name)
    if (known) return known
    for (const oldest of this.#byText.keys()) {
      if (this.#size + name.length <= MOST_REMEMBERED) break
      this.#byText.delete(oldest)
      this.#size -= oldest.length
    }
    const analysis = this.#analyse(text, schema)
    this.#byText.set(name, analysis)
    this.#size += name.length
    return analysis
  }

  #analyse(text: string, schema: string | undefined): Analysis | Untrackable {
    const { catalog } = this
    try {
      return new Analysis(`${catalog.id} ${++this.#count}`, text, catalog, schema, analyse(text, catalog, schema))
    } catch (error) {
      return error instanceof Untrackable ? error : new Untrackable('it could not be parsed')
    }
  }
}

/** Enough of a query to find it by, without its constants, which may be users' data. */
export function show(text: string): string {
  if (text.length > LONGEST_TEXT) return 'a query'
  try {
    const short = normalizeSync(text)
      .replace(/\s+/g, ' ')
      .trim()
      .replace(/^(select) .{30,}? (from) /i, '$1 … $2 ')
    return `\`${short.length > SHOWN_LENGTH ? `${short.slice(0, SHOWN_LENGTH)}…` : short}\``
  } catch {
    return 'a query'
  }
}
