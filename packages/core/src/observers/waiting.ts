import { overlay } from '../forwarding/forward.js'

/** Goes on with a call once something has settled, and returns what the caller can await meanwhile. */
export type Wait = (onValue: (value: unknown) => unknown, onError: (error: unknown) => unknown) => PromiseLike<unknown>

/** Whether a value is a promise and nothing more, so that another promise can take its place. */
export function isPlainPromise(value: unknown): value is Promise<unknown> {
  return value instanceof Promise && value.constructor === Promise && Object.keys(value).length === 0
}

export function waitFor(thenable: PromiseLike<unknown>): Wait {
  return (onValue, onError) => Promise.resolve(thenable).then(onValue, onError)
}

/**
 * Safe for query builders and the promises of SDKs. Calling `then` on one may send a query that is still being built,
 * and the caller may want its other members. So it keeps them, and the wait begins only when the caller's does.
 */
export function waitOnceAwaited(thenable: PromiseLike<unknown>): Wait {
  const wait = waitFor(thenable)
  if (isPlainPromise(thenable)) return wait

  return (onValue, onError) => {
    let outcome: Promise<unknown> | undefined
    const delegate =
      (name: 'then' | 'catch' | 'finally') =>
      (...callbacks: unknown[]): unknown => {
        outcome ??= Promise.resolve(wait(onValue, onError))
        return Reflect.apply(outcome[name], outcome, callbacks)
      }
    // biome-ignore lint/suspicious/noThenProperty: it stands in for a thenable
    return overlay(thenable, { then: delegate('then'), catch: delegate('catch'), finally: delegate('finally') })
  }
}
