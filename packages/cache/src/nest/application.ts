import type { ApplicationConfig, HttpAdapterHost, ModuleRef, ModulesContainer } from '@nestjs/core'
import { WrapError, warn } from '@wrap/core'
import { type CacheObject, isCacheObject } from '../api/cache-object.js'
import { fallbacks } from '../api/find-cache.js'
import { getOrInsert } from '../keys/maps.js'
import { processWide } from '../process-wide.js'
import { Injector, running } from './injector.js'
import { type Listener, listenTo } from './missing-hooks.js'
import { RequestScopes } from './request-scopes.js'
import { followOperations, scopeHttpRequests, scopeMessages } from './transports.js'

/** What the module does in one Nest application, from when its cache is ready until its last shutdown hook. */
export class Application implements Listener {
  readonly #injector: Injector
  readonly #scopes: RequestScopes
  /** Absent for a test's mock, and for a cache that was closed already. */
  readonly #holders: Set<Application> | undefined
  #stopping: Promise<void> | undefined

  /**
   * @param cache Whatever `CACHE` provides, which in a test may be a mock.
   * @param config Nest 10 has none for an application context.
   */
  constructor(
    private readonly cache: unknown,
    moduleRef: ModuleRef,
    modules: ModulesContainer,
    private readonly http: HttpAdapterHost,
    config: ApplicationConfig | undefined,
  ) {
    this.#injector = new Injector(cache, moduleRef, modules)
    this.#scopes = new RequestScopes(this.#injector)
    refuseIfUsersWouldShare(cache)
    this.#holders = isCacheObject(cache) ? holdersOf(cache)?.add(this) : undefined
    if (config) {
      scopeMessages(config, this.#scopes)
      followOperations(config, this.#scopes)
    }
    listenTo(modules, moduleRef, this)
    // When the cache's factory has failed, Nest 12 still builds what injects it, with null, and then gives up.
    if (cache !== null) running.add(this.#injector)
  }

  serveHttp(): void {
    scopeHttpRequests(this.http.httpAdapter, this.#scopes)
  }

  built(instance: unknown, isForOneUse = false): void {
    if (typeof instance !== 'object' || !instance) return
    if (isForOneUse) this.#injector.madeForOneUse.add(instance)
    running.adopt(instance, this.#injector)
    // A job that outlives the application must not fall back on the process's cache, which knows neither Redis nor users.
    if (isCacheObject(this.cache)) fallbacks.ofClosed = (fallbacks.ofClosed ?? new WeakMap()).set(instance, this.cache)
  }

  stop(): Promise<void> {
    this.#stopping ??= this.#stopNow()
    return this.#stopping
  }

  async #stopNow(): Promise<void> {
    for (const instance of this.#injector.built()) this.built(instance)
    running.remove(this.#injector)
    this.#holders?.delete(this)
    if (this.#holders?.size === 0) await (this.cache as CacheObject).close()
  }
}

const holders = /* @__PURE__ */ processWide('holders of caches', () => new WeakMap<object, Set<Application>>())

/** The applications that use a cache, the last of which closes it. After that there are none to join. */
function holdersOf(cache: CacheObject): Set<Application> | undefined {
  if (holders.get(cache)?.size !== 0) return getOrInsert(holders, cache, () => new Set())
  const problem = new WrapError(
    'CACHE_CLOSED',
    'an earlier application closed this cache. Give each application its own, with forRootAsync({ useFactory: () => ({ cache: createCache() }) }).',
  )
  warn({ label: 'WrapModule' }, problem, 'Calls run uncached.')
  return undefined
}

/** The module's cache serves in the place of the one from `configureCache`, and has none of that one's options. */
function refuseIfUsersWouldShare(cache: unknown): void {
  if (!isCacheObject(cache) || cache.hasKeySpecifier || !fallbacks.ofProcess?.hasKeySpecifier) return
  throw new WrapError(
    'INVALID_OPTION',
    "WrapModule: configureCache has a keySpecifier, but the module's cache would serve instead, and has none. Users would share entries, so give it to that cache.",
  )
}
