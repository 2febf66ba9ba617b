/** Work that no caller waits for, and that `idle` does. */
export class Background {
  readonly #underWay = new Set<Promise<unknown>>()

  get size(): number {
    return this.#underWay.size
  }

  /** A rejection is let pass, so report it first. */
  add(work: Promise<unknown>): void {
    const forget = (): boolean => this.#underWay.delete(work)
    this.#underWay.add(work)
    work.then(forget, forget)
  }

  /** Waits for the work that has been added by now. */
  settled(): Promise<unknown> {
    return Promise.allSettled(this.#underWay)
  }

  /** Also waits for the work that is added meanwhile. */
  async idle(): Promise<void> {
    while (this.#underWay.size) await Promise.allSettled(this.#underWay)
  }
}
