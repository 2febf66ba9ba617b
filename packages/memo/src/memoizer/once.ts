import { isThenable } from '@wrap/core/internal'
import { releaseContext } from '../engine/release-context.js'

/** Makes a function that runs `fn` at its first call, and again only after a throw or a rejection. */
export function once<Result>(fn: () => Result): () => Result {
  let kept: { readonly result: Result } | undefined
  return () => {
    if (kept) return kept.result
    let result = fn()
    // A strict proxy throws when it is read for a property that it lacks.
    if ('then' in Object(result) && isThenable(result)) {
      // A query builder would run at each await, so what is kept is a promise of its one run.
      const promise = Promise.resolve(result)
      promise.then(
        () => releaseContext(promise),
        () => {
          kept = undefined
        },
      )
      result = promise as Result
    }
    kept = { result }
    return result
  }
}
