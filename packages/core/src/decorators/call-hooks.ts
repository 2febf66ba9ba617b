// biome-ignore-all lint/suspicious/noExplicitAny: `any` stands in where the compiler cannot infer from the method

import { warn } from '../errors/warn.js'
import { WrapError } from '../errors/wrap-error.js'
import { isThenable } from '../is-thenable.js'
import { Decorator, type Method } from './decorator.js'
import type { AppliedDecorator } from './decorator-types.js'
import { defineDecorator } from './define-decorator.js'
import { GUARDS, guardedNames } from './guards.js'
import type { Site } from './site.js'

abstract class CallHook extends Decorator {
  constructor(private readonly callback: Method) {
    super()
  }

  protected run(args: readonly unknown[]): unknown {
    return Reflect.apply(this.callback, this.target, args)
  }
}

class BeforeHook extends CallHook {
  static readonly wrapFamily = GUARDS

  wrap(method: Method): Method {
    const call: Method = (...args) => {
      const outcome = this.run(args)
      return isThenable(outcome)
        ? Promise.resolve(outcome).then(() => this.#promised(method(...args)))
        : method(...args)
    }
    return this.site.returnsPromise ? async (...args) => call(...args) : call
  }

  /** Only its result tells whether a method that is not declared `async` could be kept waiting. */
  #promised(result: unknown): unknown {
    if (isThenable(result)) return result
    throw new WrapError(
      'NOT_ASYNC',
      `${this.site.label}: @CallBefore's callback returned a promise, which a synchronous method cannot wait for. Make the method async, or the callback synchronous.`,
    )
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
      const outcome = this.run([result, ...args])
      if (isThenable(outcome))
        outcome.then(undefined, (error) => warn(this.site, error, 'The method is not async, so it did not wait.'))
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

function prepareGuard(site: Site, callback: Method): [Method] {
  guardedNames.add(site.name)
  return prepare(site, callback)
}

type AbleToWaitFor<Outcome> = [Outcome] extends [never]
  ? any
  : Outcome extends PromiseLike<unknown>
    ? PromiseLike<unknown> | { error: 'Make the method async, or the callback synchronous' }
    : any

/**
 * Calls `callback` with the method's `this` and arguments, before the method. If it throws, the method does not run.
 * If it returns a promise, the method waits for that, and so must return one too.
 *
 * @example @CallBefore((id) => console.log('removing', id)) remove(id: number) {}
 */
export const CallBefore: <
  This = any,
  Args extends unknown[] = any[],
  Callback extends (this: This, ...args: Args) => unknown = (this: This, ...args: Args) => unknown,
>(
  callback: Callback,
) => AppliedDecorator<This, Args, AbleToWaitFor<ReturnType<Callback>>> = /* @__PURE__ */ defineDecorator(BeforeHook, {
  name: 'CallBefore',
  prepare: prepareGuard,
})

/**
 * Calls `callback` with the method's result and then its arguments, once the method has returned or its promise has
 * fulfilled. A promise waits for the callback's promise, and any other thenable becomes a plain promise.
 *
 * @example @CallAfter((user, id) => console.log('found', id, user.name)) async find(id: number) {}
 */
export const CallAfter: <This = any, Args extends unknown[] = any[], Result = any>(
  callback: NoInfer<(this: This, result: Awaited<Result>, ...args: Args) => unknown>,
) => AppliedDecorator<This, Args, Result> = /* @__PURE__ */ defineDecorator(AfterHook, { name: 'CallAfter', prepare })
