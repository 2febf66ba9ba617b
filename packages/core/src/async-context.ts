/** The part of `AsyncLocalStorage` that core uses. */
export interface AsyncContext<Value> {
  getStore(): Value | undefined
  run<Result>(value: Value, fn: () => Result): Result
}

/** Loads `AsyncLocalStorage` without an import, which a browser's bundler would trip over. A browser has none. */
export function createAsyncContext<Value>(): (AsyncContext<Value> & { disable(): void }) | undefined {
  const hooks = globalThis.process?.getBuiltinModule?.('node:async_hooks')
  return hooks && new hooks.AsyncLocalStorage<Value>()
}
