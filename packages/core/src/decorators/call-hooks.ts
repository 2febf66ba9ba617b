// biome-ignore-all lint/suspicious/noExplicitAny: `any` stands in where the compiler cannot infer from the method

import { warn } from '../errors/warn.js'
import { WrapError } from '../errors/wrap-error.js'
import { isThenable } from '../is-thenable.js'
import { Decorator, type Method } from './decorator.js'
import type { AppliedDecorator } from './decorator-types.js'
import { defineDecorator } from './define-decorator.js'
import { GUARDS } from './guards.js'
import type { Site } from './site.js'

abstract class CallHook extends Decorator {
  constructor(private readonly callback: Method) {
    super()
  }

  protected run(args: readonly unknown[]): unknown {
    return Reflect.apply(this.callback, this.target, args)
  }

  /** A synchronous method stays synchronous, so it cannot wait for the callback's promise, nor fail with it. */
  protected runWithoutWaiting(args: readonly unknown[]): void {
    const outcome = this.run(args)
    if (!isThenable(outcome)) return
    outcome.then(undefined, (error) => warn(this.site, error, 'The method is not async, so it did not wait.'))
  }
}

class BeforeHook extends CallHook {
  static readonly wrapFamily = GUARDS

  wrap(method: Method): Method {
    if (this.site.returnsPromise) {
      return async (...args) => {
        const outcome = this.run(args)
        if (isThenable(outcome)) await outcome
        return method(...args)
      }
    }
    return (...args) => {
      this.runWithoutWaiting(args)
      return method(...args)
    }
  }
}

class AfterHook extends CallHook {
  wrap(method: Method): Method {
    return (...args) => {
      const result = method(...args)
      if (isThenable(result)) {
        return result.then(async (value) => {
          await this.run([value, ...args])
          return value
        })
      }
      this.runWithoutWaiting([result, ...args])
      return result
    }
  }
}

function prepare(site: Site, callback: Method): [Method] {
  if (typeof callback === 'function') return [callback]
  throw new WrapError('INVALID_OPTION', `${site.label}: @CallBefore and @CallAfter take the function to call.`, {
    received: callback,
  })
}

/**
 * Calls `callback` with the method's `this` and arguments, before the method. If it throws, the method does not run.
 * An `async` method waits for the callback's promise.
 *
 * @example @CallBefore((id) => console.log('removing', id)) remove(id: number) {}
 */
export const CallBefore: <This = any, Args extends unknown[] = any[]>(
  callback: NoInfer<(this: This, ...args: Args) => unknown>,
) => AppliedDecorator<This, Args> = /* @__PURE__ */ defineDecorator(BeforeHook, { name: 'CallBefore', prepare })

/**
 * Calls `callback` with the method's result and then its arguments, once the method has returned or its promise has
 * fulfilled. A promise waits for the callback's promise, and any other thenable becomes a plain promise.
 *
 * @example @CallAfter((user, id) => console.log('found', id, user.name)) async find(id: number) {}
 */
export const CallAfter: <This = any, Args extends unknown[] = any[], Result = any>(
  callback: NoInfer<(this: This, result: Awaited<Result>, ...args: Args) => unknown>,
) => AppliedDecorator<This, Args, Result> = /* @__PURE__ */ defineDecorator(AfterHook, { name: 'CallAfter', prepare })
