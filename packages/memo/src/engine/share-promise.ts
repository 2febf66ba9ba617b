import type { Method } from '@wrap/core'
import { hasAborted, onAbort, signalsOf } from '@wrap/core/internal'

/**
 * Lets a call share another's pending promise, so that each can cancel only itself. Where neither has a signal that the
 * other lacks, that is the promise as it is.
 *
 * @param theirSignals The signals of the call that made the promise.
 * @param retry Makes this call again, if that other call cancels the promise.
 */
export function sharePromise(
  promise: Promise<unknown>,
  theirSignals: readonly AbortSignal[],
  method: Method,
  args: readonly unknown[],
  retry: () => unknown,
): Promise<unknown> {
  const ownSignals = signalsOf(args)
  const areSame = ownSignals.length === theirSignals.length && ownSignals.every((own) => theirSignals.includes(own))
  if (areSame) return promise

  let stopListening: () => void
  const settledOrAborted = new Promise<void>((resolve) => {
    const wake = (): void => resolve()
    stopListening = onAbort(ownSignals, wake)
    promise.then(wake, wake)
  })
  return settledOrAborted.then(() => {
    stopListening()
    // It ends as it would uncached.
    if (hasAborted(ownSignals)) return method(...args)
    // A result that comes after an abort may be just a part.
    return hasAborted(theirSignals) ? retry() : promise
  })
}
