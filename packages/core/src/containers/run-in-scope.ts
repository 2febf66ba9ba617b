import { createAsyncContext } from '../async-context.js'
import { WrapError } from '../errors/wrap-error.js'
import { checkOptions } from '../options/check-options.js'
import { adoptContainer } from './adopt-container.js'
import type { Container } from './container.js'
import { currentScope, scopes } from './scope.js'

/**
 * Runs `fn` in a new scope, usually one request. The scope follows `await`, timers and callbacks.
 *
 * @example runInScope({ container: container.child().value(User, user) }, handleRequest)
 */
export function runInScope<Result>(options: { container?: Container | undefined }, fn: () => Result): Result
export function runInScope<Result>(fn: () => Result): Result
export function runInScope<Result>(
  ...args: [{ container?: Container | undefined }, () => Result] | [() => Result]
): Result {
  const [options, fn] = args.length === 1 ? [{}, args[0]] : args
  if (typeof fn !== 'function') {
    throw new WrapError('INVALID_ARGUMENT', 'runInScope: pass the function to run last.', { received: fn })
  }
  checkOptions('runInScope', options, { container: 'any' })

  scopes.context ??= createAsyncContext()
  if (!scopes.context) {
    throw new WrapError(
      'SCOPES_UNAVAILABLE',
      'runInScope needs AsyncLocalStorage, which this runtime lacks. Give containers with configure() or a DecoratorManager.',
    )
  }
  const container = adoptContainer('runInScope', options.container) ?? currentScope()?.container
  return scopes.context.run({ container }, fn)
}
