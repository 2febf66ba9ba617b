import { normalizeSync } from 'libpg-query'
import { analyse, type Findings } from '../analysis/analyse.js'
import { Untrackable } from '../analysis/hazards.js'
import type { Term } from '../analysis/terms.js'
import { anyRowTag, type Kind, spell } from '../tags.js'
import type { Catalog } from './catalog.js'

/** Each tag is checked at each hit, so past this many the table's one tag is the better buy. */
const MOST_VALUES = 500
/** Some ORMs write values into the text, so the texts have no end. This is in characters. */
const MOST_REMEMBERED = 1_000_000
/** Parsing a longer text would hold up the process. */
const LONGEST_TEXT = 250_000
const SHOWN_LENGTH = 160

/** A query's text that can be tracked, analysed for one catalog. */
export class Analysis {
  #shown: string | undefined

  constructor(
    private readonly text: string,
    readonly findings: Findings,
  ) {}

  get shown(): string {
    this.#shown ??= show(this.text)
    return this.#shown
  }

  /** The tags of one call, and a remark for each table that it depends on as a whole. */
  tagsFor(parameters: readonly unknown[]): { tags: string[]; notes: string[] } {
    const { needs, relations } = this.findings
    const notes: string[] = []
    const tags = needs.flatMap((need) => {
      const { subject, schema, name } = need.relation
      const found = 'terms' in need ? valueTags(need.terms, parameters) : need.reason
      if (typeof found !== 'string') return [anyRowTag(subject as string), ...found]
      notes.push(`${this.shown} depends on all of ${schema}.${name}: ${found}.`)
      return [subject as string]
    })
    // No write reports under a view's or a partition's own name, but DDL does.
    for (const { tag, subject } of relations) if (tag !== subject) tags.push(anyRowTag(tag))
    return { tags, notes }
  }
}

/** Analyses each text once, as long as there is room. */
export class Analyses {
  readonly #byText = new Map<string, Analysis | Untrackable>()
  #size = 0

  constructor(readonly catalog: Catalog) {}

  of(text: string): Analysis | Untrackable {
    if (text.length > LONGEST_TEXT) return new Untrackable(`it has more than ${LONGEST_TEXT} characters`)
    const known = this.#byText.get(text)
    if (known) return known
    for (const oldest of this.#byText.keys()) {
      if (this.#size + text.length <= MOST_REMEMBERED) break
      this.#byText.delete(oldest)
      this.#size -= oldest.length
    }
    const analysis = this.#analyse(text)
    this.#byText.set(text, analysis)
    this.#size += text.length
    return analysis
  }

  #analyse(text: string): Analysis | Untrackable {
    try {
      return new Analysis(text, analyse(text, this.catalog))
    } catch (error) {
      return error instanceof Untrackable ? error : new Untrackable('it could not be parsed')
    }
  }
}

/** Gives the tags, or the reason why there are none. */
function valueTags(terms: readonly Term[], parameters: readonly unknown[]): string[] | string {
  const tags = new Set<string>()
  for (const { column, value } of terms) {
    const given = 'constant' in value ? value.constant : parameters[(value.parameter.number ?? 0) - 1]
    const items = 'isList' in value && value.isList && given !== null ? given : [given]
    if (!Array.isArray(items)) return `the list for ${column.name} is no array`
    // NULL equals nothing.
    for (const item of items.filter((each) => each !== null)) {
      const spelled = spell(item, column.kind as Kind)
      if (spelled === undefined) return `a value for ${column.name} is no plain ${column.kind}`
      if (tags.add(column.tag + spelled).size > MOST_VALUES) return `it asks for more than ${MOST_VALUES} values`
    }
  }
  return [...tags]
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
