import { AsyncContext } from './async-context.js'

/** A stretch of async code, such as a transaction. */
export interface Span<Self> {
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
