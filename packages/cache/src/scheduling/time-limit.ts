import { detached } from './detached.js'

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
    promise.then(
      (value) => {
        clearTimeout(timer)
        resolve(value)
      },
      (error) => {
        clearTimeout(timer)
        reject(error)
      },
    )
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
