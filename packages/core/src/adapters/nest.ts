import type { Token, TypedContainer } from '../containers/container.js'
import { WrapError } from '../errors/wrap-error.js'
import { checkMethods } from './check-methods.js'

interface NestModuleRef {
  get(token: Token, options: { strict: false }): unknown
  /** Only an application listens. Pass `app.get(ModuleRef)` in its place. */
  listen?: never
}

/** What a `ModuleRef` keeps to itself. */
interface NestInternals {
  readonly container?: { getModules(): Map<string, { readonly providers: Map<unknown, unknown> }> }
}

/**
 * Lets decorators use the providers of every module of a Nest application. Request-scoped and transient providers are
 * out of reach, since Nest builds them asynchronously.
 *
 * A lazy module's providers are found once it has loaded. Pass a `ModuleRef`: the application itself ends the process
 * when it is asked for a provider that it lacks.
 *
 * @example configure({ container: fromNest(app.get(ModuleRef)) })
 */
export function fromNest(moduleRef: NestModuleRef): TypedContainer {
  checkMethods('fromNest', 'a ModuleRef', moduleRef, ['get'])
  if (moduleRef.listen) {
    throw new WrapError(
      'INVALID_ARGUMENT',
      'fromNest takes a ModuleRef, not the application, which ends the process when it is asked for a provider that it lacks. Pass app.get(ModuleRef).',
    )
  }
  let indexed = moduleRef
  function get<Value>(token: Token<Value>): Value {
    try {
      return indexed.get(token, { strict: false }) as Value
    } catch (error) {
      if (!isUnknown(error) || !isProvided(moduleRef as NestInternals, token)) throw error
      // Nest 10 indexes the providers once, and so misses those of a lazy module. This view makes an index of its own.
      indexed = Object.assign(Object.create(moduleRef), { _instanceLinksHost: undefined })
      return indexed.get(token, { strict: false }) as Value
    }
  }
  return {
    get,
    has(token) {
      try {
        get(token)
        return true
      } catch (error) {
        // Nest has no `has`. Any other error is that of a provider which exists, and `get` has to report it.
        return !isUnknown(error)
      }
    },
  }
}

function isUnknown(error: unknown): boolean {
  return (error as Error | undefined)?.constructor.name === 'UnknownElementException'
}

function isProvided({ container }: NestInternals, token: Token): boolean {
  return [...(container?.getModules().values() ?? [])].some(({ providers }) => providers.has(token))
}
