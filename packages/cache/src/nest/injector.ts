import { type ContextId, ContextIdFactory, type ModuleRef, type ModulesContainer, REQUEST } from '@nestjs/core'
import { type Token, type TypedContainer, WrapError } from '@wrap/core'
import { fromNest } from '@wrap/core/adapters'
import { hooks, nameOfToken, type ProcessContainer, settings } from '@wrap/core/internal'
import { CACHE } from '../api/create-cache.js'
import { type Provided, providers } from '../owners/meetings.js'
import { processWide } from '../process-wide.js'

type NestModule = NonNullable<ReturnType<ModulesContainer['get']>>
type Provider = NonNullable<ReturnType<NestModule['providers']['get']>>
type Instance = ReturnType<Provider['getInstanceByContextId']>

/** One application's providers, as a container. It builds nothing, because Nest does that asynchronously. */
export class Injector implements TypedContainer {
  /** What request-scoped and transient providers have given. */
  readonly madeForOneUse = new WeakSet<object>()
  readonly #singletons: TypedContainer

  constructor(
    private readonly cache: unknown,
    moduleRef: ModuleRef,
    private readonly modules: ModulesContainer,
  ) {
    this.#singletons = fromNest(moduleRef)
  }

  has(token: Token): boolean {
    return token === CACHE || this.#singletons.has(token)
  }

  /**
   * @param request The HTTP request that is being served, if any.
   * @param operation The context of its GraphQL operation, if any.
   */
  get<Value>(token: Token<Value>, request?: object, operation?: object): Value {
    if (token === CACHE) return this.cache as Value
    const providers = this.#requestScoped(token)
    if (request && (token === REQUEST || providers.length)) hooks.tookFromScope?.(token)
    if (token === REQUEST && request) return request as Value
    if (!providers.length) return this.#singletons.get(token)
    if (!request) {
      throw new WrapError(
        'NO_SCOPE',
        `${nameOfToken(token)} is request-scoped, and this call is outside an HTTP request. Make the call in one, or use a singleton.`,
      )
    }
    const builtIn = (context: ContextId): Instance | undefined =>
      providers.map((provider) => instanceIn(context, provider)).find(({ isResolved }) => isResolved)
    const built =
      (operation && builtIn(ContextIdFactory.getByRequest(operation, ['req']))) ??
      builtIn(ContextIdFactory.getByRequest(request))
    if (built) return built.instance as Value
    throw new WrapError(
      'UNKNOWN_TOKEN',
      `${nameOfToken(token)} is request-scoped, and Nest has not built it for this request. Inject it into the controller or resolver, or into a provider that it uses.`,
    )
  }

  /** Whether the object is one of this application's singletons, or a transient provider that one injects. */
  owns(target: object): boolean {
    return this.#all().some((provider) => instancesOf(provider).includes(target))
  }

  /** Gives nothing if no provider is of the object's class. */
  providedLike(target: object): Provided | undefined {
    if (this.madeForOneUse.has(target)) return 'for each use'
    const prototype = Object.getPrototypeOf(target)
    const isAlike = (instance: unknown): instance is object =>
      !!instance && Object.getPrototypeOf(instance) === prototype
    const alike = this.#all().filter((provider) => instancesOf(provider).some(isAlike))
    if (alike.some((provider) => provider.isTransient || !provider.isDependencyTreeStatic())) return 'for each use'
    return alike.length ? [...new Set(alike.flatMap(instancesOf).filter(isAlike))] : undefined
  }

  /** Those of them that Nest has built, by a class or a factory. */
  built(): unknown[] {
    return this.#all().flatMap((provider) => (provider.metatype ? instancesOf(provider) : []))
  }

  #all(): Provider[] {
    const groups = ['providers', 'controllers', 'injectables', 'middlewares'] as const
    return [...this.modules.values()].flatMap((module) => groups.flatMap((group) => [...module[group].values()]))
  }

  /** Several modules may provide one token. An alias stands for its target, which may be built without it. */
  #requestScoped(token: unknown): Provider[] {
    return [...this.modules.values()].flatMap(({ providers }) => {
      const provider = providers.get(token as Token)
      if (!provider || provider.isDependencyTreeStatic()) return []
      return provider.isAlias ? this.#requestScoped(provider.inject?.[0]) : [provider]
    })
  }
}

function instancesOf(provider: Provider): unknown[] {
  return [provider.instance, ...provider.getStaticTransientInstances().map((each) => each?.instance)]
}

/** A durable provider is kept under a context that outlasts the request, such as its tenant's. */
function instanceIn(context: ContextId, provider: Provider): Instance {
  const parent = context.getParent?.({ token: provider.token, isTreeDurable: provider.isDependencyTreeDurable() })
  return provider.getInstanceByContextId(parent ?? context)
}

/**
 * The process's container while any Nest application runs. Tests run several at once, so an object is served by the
 * application that built it, and anything else by the newest.
 */
class RunningApplications implements ProcessContainer {
  /** The newest first. */
  #injectors: Injector[] = []
  /** Spares each call a search of all providers. */
  #owners = new WeakMap<object, Injector>()
  /** The providers that a search does not find: those built after the start, and those of closed applications. */
  readonly #adopted = new WeakMap<object, Injector>()
  #displaced: ProcessContainer | undefined

  add(injector: Injector): void {
    if (settings.container !== this) {
      // Applications that the program has replaced with `configure` do not come back when this one closes.
      this.#injectors = []
      this.#displaced = settings.container
      settings.container = this
    }
    providers.of = (target) => this.containerOf(target)?.providedLike(target)
    this.#injectors.unshift(injector)
    this.#owners = new WeakMap()
  }

  adopt(target: object, injector: Injector): void {
    this.#adopted.set(target, injector)
  }

  remove(injector: Injector): void {
    this.#injectors = this.#injectors.filter((each) => each !== injector)
    this.#owners = new WeakMap()
    if (this.#injectors.length) return
    // A container that the program has configured since then stays.
    if (settings.container === this) settings.container = this.#displaced
    this.#displaced = undefined
  }

  containerOf(target: object): Injector | undefined {
    const adopter = this.#adopted.get(target)
    if (!adopter && this.#injectors.length === 1) return this.#injectors[0]
    const owner = this.#owners.get(target) ?? this.#injectors.find((injector) => injector.owns(target)) ?? adopter
    if (owner) this.#owners.set(target, owner)
    return owner
  }

  has(token: Token): boolean {
    return this.#injectors[0]?.has(token) ?? false
  }

  get<Value>(token: Token<Value>): Value {
    const [newest] = this.#injectors
    if (!newest)
      throw new WrapError('NO_CONTAINER', 'The Nest application has closed. Ask for its providers before that.')
    return newest.get(token)
  }
}

export const running = /* @__PURE__ */ processWide('Nest applications', () => new RunningApplications())
