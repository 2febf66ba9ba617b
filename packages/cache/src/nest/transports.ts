import { METHODS } from 'node:http'
import type { ExecutionContext } from '@nestjs/common'
import type { ApplicationConfig, HttpAdapterHost } from '@nestjs/core'
import type { RequestScopes } from './request-scopes.js'

type Adapter = HttpAdapterHost['httpAdapter']
type Middleware<Request = object> = (request: Request, response: unknown, next: () => void) => void

interface Fastify {
  /** Missing where the adapter was told to go without middleware. */
  use?(middleware: Middleware): unknown
  addHook(name: 'preHandler', hook: Middleware<{ raw: object }>): unknown
}

/**
 * Enters a request's scope before the modules' middleware, and again just before its guards. It works on the server
 * itself, since Nest's own middleware is subject to the global prefix, and its wildcards differ by version.
 */
export function scopeHttpRequests(adapter: Adapter, scopes: RequestScopes): void {
  const enter: Middleware = (request, _response, next) => scopes.enter(request, request, next)
  if (adapter.getType() === 'fastify') {
    const fastify = adapter.getInstance<Fastify>()
    fastify.use?.(enter)
    // Middleware gets Node's request, and a route gets Fastify's around it.
    fastify.addHook('preHandler', (request, _reply, next) => scopes.enter(request.raw, request, next))
    return
  }
  adapter.use(enter)
  if (adapter.getType() === 'express') putBeforeEachRoute(adapter, enter)
}

/** Express has no hook between middleware and route, but a route may have several handlers. */
function putBeforeEachRoute(adapter: Adapter, middleware: Middleware): void {
  for (const name of ['all', ...METHODS.map((method) => method.toLowerCase())]) {
    const addRoute: unknown = Reflect.get(adapter, name)
    if (typeof addRoute !== 'function') continue
    // Without handlers, `get` reads a setting.
    Reflect.set(adapter, name, (path: unknown, ...handlers: unknown[]) =>
      handlers.length ? addRoute.call(adapter, path, middleware, ...handlers) : addRoute.call(adapter, path),
    )
  }
}

interface Observable {
  subscribe(subscriber: unknown): unknown
}
type ObservableClass = new (subscribe: (subscriber: unknown) => unknown) => Observable

/** Nest 12 can run a hook before a microservice's guards. Before that, an interceptor is the first that can wrap. */
interface PreRequestHooks {
  registerPreRequestHook?(hook: (context: ExecutionContext, next: () => Observable) => Observable): void
}

/** The other types, such as `graphql`, arrive in an HTTP request, and share its scope. */
const MESSAGE_TYPES = ['rpc', 'ws']

/** Opens a scope for each message. Called while providers are built, it comes before the program's own interceptors. */
export function scopeMessages(config: ApplicationConfig, scopes: RequestScopes): void {
  const enter = <Result>(context: ExecutionContext, next: () => Result): Result =>
    scopes.enter(context.getArgs(), undefined, next)

  config.addGlobalInterceptor({
    intercept: (context, next) =>
      MESSAGE_TYPES.includes(context.getType()) ? enter(context, () => next.handle()) : next.handle(),
  })

  const hooks = config as PreRequestHooks
  hooks.registerPreRequestHook?.((context, next) => {
    // The work starts at subscription. The class comes from Nest's own RxJS, which spares this package a dependency.
    const work = next()
    return new (work.constructor as ObservableClass)((subscriber) => enter(context, () => work.subscribe(subscriber)))
  })
}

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
