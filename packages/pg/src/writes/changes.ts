import { anyRowTag } from '../tags.js'

/** What one statement wrote, as a trigger reports it. */
export interface Change {
  /** The table's tag. */
  subject: string
  /** Each is `column=value`, in a list or one for each row. `null` in place of them stands for any row. */
  terms: readonly (string | null | readonly (string | null)[])[] | null
}

/** Past this many values of one table, the changes count for any row of it. */
const MOST_VALUES = 2000

/** Gathers changes, in bounded memory. */
export class Changes {
  readonly #values = new Map<string, Set<string> | null>()

  constructor(changes: readonly Change[] = []) {
    for (const change of changes) this.add(change)
  }

  get tags(): string[] {
    return [...this.#values].flatMap(([subject, values]) => [subject, ...(values ?? [anyRowTag(subject)])])
  }

  /** Gives tags that cover the change, along with those that it gave before. */
  add({ subject, terms }: Change): string[] {
    const values = this.#values.has(subject) ? this.#values.get(subject) : new Set<string>()
    if (!values) return []
    const tags = terms?.flat().flatMap((term) => (term === null ? [] : [`${subject}.${term}`]))
    for (const tag of tags ?? []) values.add(tag)
    const fits = tags && values.size <= MOST_VALUES
    this.#values.set(subject, fits ? values : null)
    return [subject, ...(fits ? tags : [anyRowTag(subject)])]
  }
}
