import type { ExecutionContext } from '@nestjs/common'
import type { ApplicationConfig } from '@nestjs/core'
import type { RequestScopes } from './request-scopes.js'

/**
 * Nest keeps a resolver's request-scoped providers under its operation's context, and not under the HTTP request. The
 * guard makes that context known before the program's own guards run. The interceptor tells a batch's operations apart.
 */
export function followOperations(config: ApplicationConfig, scopes: RequestScopes): void {
  config.addGlobalGuard({ canActivate: (context) => within(context, () => true) })
  config.addGlobalInterceptor({ intercept: (context, next) => within(context, () => next.handle()) })

  function within<Result>(context: ExecutionContext, next: () => Result): Result {
    if ((context.getType() as string) !== 'graphql') return next()
    // The arguments of every kind of resolver end with the context and the info.
    return scopes.enterOperation(context.getArgs().at(-2) as object, next)
  }
}
