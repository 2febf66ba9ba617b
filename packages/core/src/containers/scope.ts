import type { AsyncContext } from '../async-context.js'
import { processWide } from '../copies/process-wide.js'
import type { TypedContainer } from './container.js'

/** One `runInScope` call. Use it as the key of a `WeakMap` to keep state that ends with the scope. */
export interface Scope {
  /** The scope's own container, else that of the scope around it. */
  readonly container: TypedContainer | undefined
}

/** A scope as the async context holds it. Work that runs beside a request has a branch of its own, for the same scope. */
interface Branch extends Scope {
  readonly trunk?: Scope
}

export const scopes: { context?: AsyncContext<Branch> | undefined } = /* @__PURE__ */ processWide('scopes', () => ({}))

/** The innermost scope that the running code was called from, if any. */
export function currentScope(): Scope | undefined {
  const branch = scopes.context?.getStore()
  return branch?.trunk ?? branch
}

/** What a request's memoized results belong to: its scope, or within `runBesideScope` an object of that run's own. */
export function currentBranch(): object | undefined {
  return scopes.context?.getStore()
}

/** Runs `fn` in the current scope, but apart from the results that the scope has memoized. */
export function runBesideScope<Result>(fn: () => Result): Result {
  const trunk = currentScope()
  return trunk && scopes.context ? scopes.context.run({ container: trunk.container, trunk }, fn) : fn()
}

/** Runs `fn` in a scope that was opened earlier, for a framework whose callbacks have lost it. */
export function resumeScope<Result>(scope: Scope, fn: () => Result): Result {
  return scopes.context ? scopes.context.run(scope, fn) : fn()
}
