/** Makes a function that runs `fn` at its first call, and again only after a throw or a rejection. */
export function once<Result>(fn: () => Result): () => Result {
  let kept: { readonly result: Result } | undefined
  return () => {
    if (kept) return kept.result
    let result = fn()
    if (isThenable(result)) {
      // A query builder would run at each await, so what is kept is a promise of its one run.
      const promise = Promise.resolve(result)
      promise.catch(() => {
        kept = undefined
      })
      result = promise as Result
    }
    kept = { result }
    return result
  }
}

function isThenable(value: unknown): boolean {
  return 'then' in Object(value) && typeof (value as PromiseLike<unknown>).then === 'function'
}
