import { inBackground } from './time.js'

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

/** Cuts a list into parts of at most `size` items, so that no one request grows without bound. */
export function chunksOf<Item>(items: readonly Item[], size: number): (readonly Item[])[] {
  if (items.length <= size) return items.length ? [items] : []
  const chunks: Item[][] = []
  for (let start = 0; start < items.length; start += size) chunks.push(items.slice(start, start + size))
  return chunks
}
