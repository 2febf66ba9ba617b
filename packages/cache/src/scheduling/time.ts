import { processWide } from '../process-wide.js'

/** Made as the module loads, so that it has no request's context. A browser has none to leave. */
const outside = /* @__PURE__ */ (() => {
  const hooks = globalThis.process?.getBuiltinModule?.('node:async_hooks')
  return hooks && new hooks.AsyncResource('wrap')
})()

/** For making what outlives a call. A promise, timer or socket keeps the async context that it was made in alive. */
export function detached<Result>(work: () => Result): Result {
  return outside ? outside.runInAsyncScope(work) : work()
}

const moments = /* @__PURE__ */ processWide('moments', () => ({ soFar: 0 }))

/** Orders what happens in this process. Unlike a clock it never repeats, nor goes back. */
export function nextMoment(): number {
  return ++moments.soFar
}

/** `setTimeout` takes a longer delay for 1 ms. */
const LONGEST_DELAY = 2 ** 31 - 1

export const TIMED_OUT: unique symbol = Symbol()

/**
 * Settles as `promise` does, or with `TIMED_OUT`. The timer lasts no longer than the wait.
 *
 * @param isInBackground Whether the process may end meanwhile.
 */
export function timeLimit<Value>(
  promise: Promise<Value>,
  milliseconds: number,
  isInBackground = false,
): Promise<Value | typeof TIMED_OUT> {
  if (milliseconds > LONGEST_DELAY) return promise
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, Math.max(0, milliseconds), TIMED_OUT)
    if (isInBackground) timer.unref?.()
    void promise.then(resolve, reject).finally(() => clearTimeout(timer))
  })
}

/** A timer that keeps neither the process alive, nor the context of the running code. */
export function inBackground(callback: () => unknown, milliseconds: number): ReturnType<typeof setTimeout> {
  const timer = detached(() => setTimeout(callback, Math.min(milliseconds, LONGEST_DELAY)))
  timer.unref?.()
  return timer
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds))
}
