import { anyRowTag } from '../tags.js'

/** What one statement wrote, as the outbox has it. */
export interface Change {
  id: string
  subject: string
  /** `null` stands for any row. */
  tags: readonly string[] | null
  /** In a notice, the trigger function that sent it. */
  source?: string | null
}

/** Past this many values of one table, the changes count for any row of it. */
const MOST_VALUES = 2000
/** Outbox rows past this many are left to the polls. */
export const MOST_IDS = 10_000

/** Gathers changes, in bounded memory. */
export class Changes {
  readonly ids: string[] = []
  readonly sources = new Set<string>()
  readonly #values = new Map<string, Set<string> | null>()

  get isEmpty(): boolean {
    return !this.#values.size
  }

  get tags(): string[] {
    return [...this.#values].flatMap(([subject, values]) => [subject, ...(values ?? [anyRowTag(subject)])])
  }

  add({ id, subject, tags, source }: Change): void {
    if (this.ids.length < MOST_IDS) this.ids.push(id)
    if (source) this.sources.add(source)
    const values = this.#values.has(subject) ? this.#values.get(subject) : new Set<string>()
    for (const tag of tags ?? []) values?.add(tag)
    this.#values.set(subject, tags && values && values.size <= MOST_VALUES ? values : null)
  }
}
