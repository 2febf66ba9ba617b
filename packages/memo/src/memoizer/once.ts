/** Makes a function that runs `fn` at its first call, and again only after a throw or a rejection. */
export function once<Result>(fn: () => Result): () => Result {
  let kept: { readonly result: Result } | undefined
  return () => {
    if (kept) return kept.result
    const result = fn()
    kept = { result }
    const promise = result as PromiseLike<unknown> | undefined
    if (typeof promise?.then === 'function') {
      promise.then(undefined, () => {
        kept = undefined
      })
    }
    return result
  }
}
