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
  #storage: ReturnType<typeof createAsyncContext<Value>>
  #running = 0
  #canTurnOff = true

  /** Ask only between `enter` and `leave`. */
  get isAvailable(): boolean {
    return this.#storage !== undefined
  }

  /** That of the `enter` which the running code came from. It may have ended since. */
  get value(): Value | undefined {
    return this.#running > 0 ? this.#storage?.getStore() : undefined
  }

  /** Call `leave` once what `work` began has settled. */
  enter<Result>(value: Value, work: () => Result): Result {
    this.#storage ??= createAsyncContext()
    this.#running++
    ofAll.running++
    return this.#storage ? this.#storage.run(value, work) : work()
  }

  leave(): void {
    ofAll.running--
    if (--this.#running === 0) this.#turnOff()
  }

  #turnOff(): void {
    if (!this.#canTurnOff) return
    try {
      this.#storage?.disable()
    } catch {
      // On workerd, where a storage that stays on costs nothing.
      this.#canTurnOff = false
    }
  }
}
