import type { Guard } from './guard.js'
import type { Store } from './store.js'

/** Keeps one command from holding up the server. */
const MOST_KEYS = 1000

/** Keys that are read together. */
export class Batch {
  readonly #places = new Map<string, number>()
  /** The values, or `undefined` if the store failed. */
  readonly values: Promise<readonly unknown[] | undefined>

  constructor(send: (keys: string[]) => Promise<readonly unknown[] | undefined>) {
    this.values = Promise.resolve().then(() => send([...this.#places.keys()]))
  }

  get isFull(): boolean {
    return this.#places.size >= MOST_KEYS
  }

  /** @returns The key's index in `values`. */
  add(key: string): number {
    const place = this.#places.get(key)
    if (place !== undefined) return place
    return this.#places.set(key, this.#places.size).size - 1
  }
}

/** Lets the calls of one tick share one read. A read that has been sent is never shared: it may predate a call. */
export class BatchReader {
  #open: Batch | undefined

  constructor(
    private readonly store: Store,
    private readonly guard: Guard,
  ) {}

  /** The batch that is about to be sent. Add keys to it before any `await`. */
  get batch(): Batch {
    if (this.#open && !this.#open.isFull) return this.#open
    const batch: Batch = new Batch((keys) => {
      if (this.#open === batch) this.#open = undefined
      return this.guard.attempt(this.guard.reads, { left: this.guard.timeout }, () => this.store.getMany(keys))
    })
    this.#open = batch
    return batch
  }
}
