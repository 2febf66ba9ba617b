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

/** Lets so much work be under way at a time, and has the rest wait in order. */
export class Semaphore {
  readonly #waiting: { readonly size: number; readonly admit: () => void }[] = []

  constructor(private room: number) {}

  /** Gives nothing if there is room now. Call `leave` afterwards. */
  enter(size = 1): Promise<void> | undefined {
    if (this.#waiting.length || size > this.room) return new Promise((admit) => this.#waiting.push({ size, admit }))
    this.room -= size
    return undefined
  }

  leave(size = 1): void {
    this.room += size
    for (let next = this.#waiting[0]; next && next.size <= this.room; next = this.#waiting[0]) {
      this.room -= next.size
      this.#waiting.shift()?.admit()
    }
  }
}

/** `Promise.withResolvers`, which Node 20 lacks. */
export function withResolver<Value = void>(): { promise: Promise<Value>; resolve: (value: Value) => void } {
  let resolve!: (value: Value) => void
  const promise = new Promise<Value>((settle) => {
    resolve = settle
  })
  return { promise, resolve }
}

/** Cuts a list into parts of at most `size` items, so that no one request grows without bound. */
export function chunksOf<Item>(items: readonly Item[], size: number): (readonly Item[])[] {
  if (items.length <= size) return items.length ? [items] : []
  const chunks: Item[][] = []
  for (let start = 0; start < items.length; start += size) chunks.push(items.slice(start, start + size))
  return chunks
}
