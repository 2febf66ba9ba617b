import { TextMap } from '@wrap/core/internal'

/** Past this many names, the older half is forgotten. */
const MOST_NAMES = 20_000

/** The names that were invalidated in this process while something was under way that may come to ask. */
export class RecentInvalidations {
  /** Each with its latest position, oldest first. */
  readonly #names = new TextMap<string, number>()
  #position = 0
  #forgottenUpTo = 0
  #readers = 0

  get position(): number {
    return this.#position
  }

  /** Starts recording, and gives the position to ask from. Each call needs one of `close`. */
  open(): number {
    this.#readers++
    return this.#position
  }

  close(): void {
    if (--this.#readers === 0 && this.#names.size) this.#names.clear()
  }

  add(name: string): void {
    if (!this.#readers) return
    this.#names.delete(name)
    this.#names.set(name, ++this.#position)
    if (this.#names.size <= MOST_NAMES) return
    for (const [oldName, position] of [...this.#names].slice(0, MOST_NAMES / 2)) {
      this.#names.delete(oldName)
      this.#forgottenUpTo = position
    }
  }

  /** Whether a name may have been invalidated since a position. */
  mayHave(name: string, since: number): boolean {
    return this.#position > since && (this.#names.get(name) ?? this.#forgottenUpTo) > since
  }
}
