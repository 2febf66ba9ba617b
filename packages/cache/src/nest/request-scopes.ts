import { AsyncLocalStorage } from 'node:async_hooks'
import { type Container, currentScope, runInScope, type Scope } from '@wrap/core'
import { resumeScope } from '@wrap/core/internal'
import type { Injector } from './injector.js'

interface Served {
  readonly scope: Scope
  /** What `REQUEST` gives. A message has none. */
  request: object | undefined
  /** The contexts of its GraphQL operations. A batch has several. */
  operations?: Set<object>
}

/** Tells a scope that the program opened inside a request, which is kept, from one that belongs to another request. */
const serving = new AsyncLocalStorage<Served>()
const operating = new AsyncLocalStorage<object>()

/** One scope for each request or message of an application. */
export class RequestScopes {
  readonly #served = new WeakMap<object, Served>()

  constructor(private readonly injector: Injector) {}

  /**
   * Runs `next` in the scope of a request: a new one the first time, and the same one at each later step. Between two
   * steps, middleware that calls back from a stream or a pool may have lost the scope, or landed in another's.
   *
   * @param identity An object that is the same at each step.
   */
  enter<Result>(identity: object, request: object | undefined, next: () => Result): Result {
    const served = this.#served.get(identity) ?? this.#open(identity)
    served.request = request
    if (serving.getStore() === served) return next()
    return serving.run(served, () => resumeScope(served.scope, next))
  }

  /** Runs `next` as part of a GraphQL operation of the current request. */
  enterOperation<Result>(context: object, next: () => Result): Result {
    const served = serving.getStore()
    if (!served) return next()
    served.operations = (served.operations ?? new Set()).add(context)
    return operating.run(context, next)
  }

  #open(identity: object): Served {
    const container: Container = {
      has: (token) => this.injector.has(token),
      get: (token) => this.injector.get(token, served.request, operationOf(served)),
    }
    const served: Served = { scope: runInScope({ container }, currentScope) as Scope, request: undefined }
    this.#served.set(identity, served)
    return served
  }
}

/** Guards and field resolvers run outside `enterOperation`. In a batch, nothing says which operation they belong to. */
function operationOf({ operations }: Served): object | undefined {
  if (operations?.size === 1) return operations.values().next().value
  const entered = operating.getStore()
  return entered && operations?.has(entered) ? entered : undefined
}
