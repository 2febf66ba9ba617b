/** Thousands of writes at once would queue in the client for longer than `timeout`, so they go so many at a time. */
export const ROUND = 250

/** Lets the runs of one list have a round of writes under way between them. */
export class Pace {
  /** Set once the store has failed one of them in a way that the others need not try. */
  hasFailed = false
  #room = ROUND
  readonly #waiting: { readonly size: number; readonly admit: () => void }[] = []

  /** Gives nothing if there is room now. Call `leave` afterwards. */
  enter(size: number): Promise<void> | undefined {
    if (this.#waiting.length || size > this.#room) return new Promise((admit) => this.#waiting.push({ size, admit }))
    this.#room -= size
    return undefined
  }

  leave(size: number): void {
    this.#room += size
    for (let next = this.#waiting[0]; next && next.size <= this.#room; next = this.#waiting[0]) {
      this.#room -= next.size
      this.#waiting.shift()?.admit()
    }
  }
}
