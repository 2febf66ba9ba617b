/** Keeps acts in their order, when some of them have to wait. */
export class Line {
  readonly #waiting: { act: () => void; isReady: boolean }[] = []

  get isEmpty(): boolean {
    return !this.#waiting.length
  }

  /** Acts at once, if nothing is in the way. */
  run(act: () => void, after?: Promise<unknown>): void {
    if (!after && this.isEmpty) {
      act()
      return
    }
    const turn = { act, isReady: !after }
    this.#waiting.push(turn)
    const advance = (): void => {
      turn.isReady = true
      this.#advance()
    }
    after?.then(advance, advance)
  }

  #advance(): void {
    while (this.#waiting[0]?.isReady) {
      try {
        this.#waiting.shift()?.act()
      } catch (error) {
        // As pg does with a callback that throws.
        process.nextTick(() => {
          throw error
        })
      }
    }
  }
}
