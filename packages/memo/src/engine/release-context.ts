/**
 * Before Node 24, a promise holds what each `AsyncLocalStorage` held where it was made, under a symbol of this name. A
 * promise that is kept would so keep its first caller's whole request.
 */
const STORE = 'kResourceStore'

/**
 * Takes the async context off a settled promise, which has no use for it: a callback runs in the context of its own
 * `then`. A copy made outside the request would do too, but callers are promised the very same promise.
 */
export function releaseContext(promise: Promise<unknown>): void {
  for (const symbol of Object.getOwnPropertySymbols(promise)) {
    if (symbol.description === STORE) Reflect.set(promise, symbol, undefined)
  }
}
