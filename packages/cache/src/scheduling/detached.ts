/** Made as the module loads, so that it has no request's context. A browser has none to leave. */
const outside = /* @__PURE__ */ (() => {
  const hooks = globalThis.process?.getBuiltinModule?.('node:async_hooks')
  return hooks && new hooks.AsyncResource('wrap')
})()

/** For making what outlives a call. A promise, timer or socket keeps the async context that it was made in alive. */
export function detached<Result>(work: () => Result): Result {
  return outside ? outside.runInAsyncScope(work) : work()
}
