import { inBackground } from './time-limit.js'

interface Pause {
  readonly milliseconds: number
  readonly end: () => void
  timer?: ReturnType<typeof setTimeout>
}

/** The waits of background work. They keep the process alive only while somebody waits for that work. */
export class Pauses {
  readonly #pending = new Set<Pause>()
  #watchers = 0

  /** Resolves after `milliseconds`, or sooner if `until` settles. */
  wait(milliseconds: number, until?: Promise<unknown>): Promise<void> {
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(pause.timer)
        this.#pending.delete(pause)
        resolve()
      }
      const pause: Pause = { milliseconds, end }
      this.#pending.add(pause)
      this.#start(pause)
      until?.then(end, end)
    })
  }

  async keepAliveFor(work: Promise<void>): Promise<void> {
    // With new timers, since a test may have dropped the old ones along with its fake clock.
    if (this.#watchers++ === 0) for (const pause of this.#pending) this.#start(pause)
    await work
    if (--this.#watchers === 0) for (const { timer } of this.#pending) timer?.unref?.()
  }

  endAll(): void {
    for (const { end } of this.#pending) end()
  }

  #start(pause: Pause): void {
    clearTimeout(pause.timer)
    pause.timer = inBackground(pause.end, pause.milliseconds)
    if (this.#watchers) pause.timer.ref?.()
  }
}
