import { createAsyncContext } from '@wrap/core/internal'
import { processWide } from '../process-wide.js'

const ofAll = /* @__PURE__ */ processWide('open contexts', () => ({ running: 0 }))

/** If not, no code is in a load, a write or a transaction, which spares a hit the look at each. */
export function isAnyContextOpen(): boolean {
  return ofAll.running > 0
}

/**
 * A value that follows code across `await`, where the runtime can do that: a browser cannot. Before Node 24 an active
 * storage slows down every promise in the process, so it is on only between `enter` and `leave`.
 */
export class AsyncContext<Value> {
  /** Known from the first `enter`. */
  isAvailable = false
  #storage: ReturnType<typeof createAsyncContext<Value>>
  #running = 0
  #canTurnOff = true

  /** That of the `enter` which the running code came from. It may have ended since. */
  get value(): Value | undefined {
    return this.#running > 0 ? this.#storage?.getStore() : undefined
  }

  /** Call `leave` once what `work` began has settled. */
  enter<Result>(value: Value, work: () => Result): Result {
    this.#storage ??= createAsyncContext()
    this.isAvailable = !!this.#storage
    this.#running++
    ofAll.running++
    return this.#storage ? this.#storage.run(value, work) : work()
  }

  leave(): void {
    ofAll.running--
    if (--this.#running > 0 || !this.#canTurnOff) return
    try {
      this.#storage?.disable()
    } catch {
      // On workerd, where a storage that stays on costs nothing.
      this.#canTurnOff = false
    }
  }
}

/** A stretch of async code, such as a transaction. */
interface Span<Self> {
  readonly outer: Self | undefined
}

const NONE: readonly never[] = []

/** Knows which spans of one kind the running code is in. A browser cannot tell, so there it is in all that are open. */
export class Spans<Each extends Span<Each>> {
  readonly #context = new AsyncContext<Each | undefined>()
  readonly #open = new Set<Each>()

  /** The innermost that the code is known to be in. Work that nobody awaited may outlive the span that it began in. */
  get current(): Each | undefined {
    let span = this.#context.value
    while (span && !this.#open.has(span)) span = span.outer
    return span
  }

  /** All that the code may be in, innermost first. */
  get around(): readonly Each[] {
    if (!this.#open.size) return NONE
    if (!this.#context.isAvailable) return [...this.#open]
    const spans: Each[] = []
    for (let span = this.current; span; span = span.outer) if (this.#open.has(span)) spans.push(span)
    return spans
  }

  /** @param span With none, `work` is outside them all. */
  async run<Result>(span: Each | undefined, work: () => Promise<Result>): Promise<Result> {
    if (span) this.#open.add(span)
    try {
      return await this.#context.enter(span, work)
    } finally {
      if (span) this.#open.delete(span)
      this.#context.leave()
    }
  }
}
