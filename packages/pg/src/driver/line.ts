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

  /** Takes a place, and keeps later acts waiting until it is left. */
  take(): { turn: Promise<void>; leave(): void } {
    const turn = new Promise<void>((resolve) => this.run(resolve))
    const place = { act: () => {}, isReady: false }
    this.#waiting.push(place)
    const leave = (): void => {
      place.isReady = true
      this.#advance()
    }
    return { turn, leave }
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
