import type { Site } from '../decorators/site.js'

/**
 * Takes part in calls. The hooks are listed in the order they run, each over all observers in the order registered.
 * One that throws stops the call. An async method waits for a hook's promise.
 *
 * A method that is not declared `async` counts as async once it has returned a promise, for as long as it returns only
 * plain ones. Before that, an observer's error is thrown, and a cancelled call returns `response.value` as it is. A
 * synchronous method turns a rejection of `notifyBefore` or `notifyAfter` into a warning.
 */
export interface Observer {
  /** May change `call.request`, or cancel the call. */
  alterRequest?(call: Call): unknown
  /** Sees the final request. May still cancel the call. */
  notifyBefore?(call: Call): unknown
  /**
   * Surrounds the service, unless the call is cancelled. The first one registered is outermost. What it returns or
   * throws lands on the response, and a promise makes the call an async one.
   *
   * @param proceed Runs the remaining `around` hooks and the service, and returns or throws what they do. Call it any
   * number of times, even after the call has ended.
   */
  around?(call: Call, proceed: () => unknown): unknown
  /** May change `call.response`: replace the value, or replace or clear the error. */
  alterResponse?(call: Call): unknown
  /** Sees the final response. */
  notifyAfter?(call: Call): unknown
}

/** One call of an observed method. */
export interface Call {
  /** The object whose method is called: the one given to `observe`, or the `this` of an `@Observed` method. */
  readonly target: object
  /** Describes the method. All its calls share one, so it can be the key of a `WeakMap`. */
  readonly site: Site
  /** Frozen after `alterRequest`. The arguments' own content is not. */
  readonly request: {
    readonly method: string | symbol
    args: unknown[]
    /** Notes on the request, for later observers. The service does not see them. */
    attributes: Record<string, unknown>
  }
  /** Frozen after `alterResponse`. The call throws `error`, unless that is `undefined` or `null`. */
  readonly response: { value: unknown; error: unknown }
  /** For observers to keep state in, from one phase of this call to another. */
  readonly info: Map<unknown, unknown>
  /**
   * The observed call that was under way when it made this one.
   *
   * It follows `await`, except in a browser.
   */
  readonly parent: Call | undefined
  /** Who cancelled the call first, or `undefined` if nobody did. */
  readonly cancelledBy: unknown
  /** Whether the service has been run. It is not when the call is cancelled, or an `around` answers in its place. */
  readonly serviceRan: boolean
  /**
   * Skips the service, and nothing else. Set `response.value` or `response.error` to answer in its place.
   *
   * @param by Becomes `cancelledBy`. By default, the observer whose hook is running.
   */
  cancel(by?: unknown): void
}
