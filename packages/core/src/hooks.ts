import type { Token } from './containers/container.js'
import { processWide } from './copies/process-wide.js'

/** What the cache has seen of one run of a memoized method. */
export interface RunTrace {
  /** Whether the run has ended, and its result may go into any entry. */
  readonly isPure: boolean
  /** Runs the method. A run that was not followed may have used anything. */
  follow<Result>(method: () => Result): Result
  /** Tells that the running code is given the run's result. */
  reuse(): void
}

/** How the cache hears of what a load is built on in other packages. They are absent unless it is loaded. */
interface Hooks {
  traceRun?: (source: { readonly label: string }, isOfRequest: boolean) => RunTrace
  /** A container has given out a value that belongs to one request. */
  tookFromScope?: (token: Token) => void
}

export const hooks: Hooks = /* @__PURE__ */ processWide('hooks', () => ({}))
