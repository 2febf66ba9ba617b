import type { ApplicationConfig, HttpAdapterHost, ModuleRef, ModulesContainer } from '@nestjs/core'
import { isCacheObject } from '../cache/cache-object.js'
import { setLastCache } from '../cache/find-cache.js'
import { followOperations } from './graphql.js'
import { holdCache, refuseIfUsersWouldShare } from './hold-cache.js'
import { scopeHttpRequests } from './http.js'
import { Injector } from './injector.js'
import { scopeMessages } from './messages.js'
import { type Listener, listenTo } from './missing-hooks.js'
import { RequestScopes } from './request-scopes.js'
import { running } from './running.js'

/** What the module does in one Nest application, from when its cache is ready until its last shutdown hook. */
export class Application implements Listener {
  readonly #injector: Injector
  readonly #scopes: RequestScopes
  readonly #http: HttpAdapterHost
  readonly #releaseCache: () => Promise<void>

  /**
   * @param cache Whatever `CACHE` provides, which in a test may be a mock.
   * @param config Nest 10 has none for an application context.
   */
  constructor(
    private readonly cache: unknown,
    moduleRef: ModuleRef,
    modules: ModulesContainer,
    http: HttpAdapterHost,
    config: ApplicationConfig | undefined,
  ) {
    this.#injector = new Injector(cache, moduleRef, modules)
    this.#scopes = new RequestScopes(this.#injector)
    this.#http = http
    refuseIfUsersWouldShare(cache)
    this.#releaseCache = holdCache(cache)
    if (config) {
      scopeMessages(config, this.#scopes)
      followOperations(config, this.#scopes)
    }
    listenTo(modules, moduleRef, this)
    // When the cache's factory has failed, Nest 12 still builds what injects it, with null, and then gives up.
    if (cache !== null) running.add(this.#injector)
  }

  serveHttp(): void {
    scopeHttpRequests(this.#http.httpAdapter, this.#scopes)
  }

  built(instance: unknown, isForOneUse = false): void {
    if (typeof instance !== 'object' || !instance) return
    if (isForOneUse) this.#injector.madeForOneUse.add(instance)
    running.adopt(instance, this.#injector)
    // A job that outlives the application must not fall back on the process's cache, which knows neither Redis nor users.
    if (isCacheObject(this.cache)) setLastCache(instance, this.cache)
  }

  async stop(): Promise<void> {
    for (const instance of this.#injector.built()) this.built(instance)
    running.remove(this.#injector)
    await this.#releaseCache()
  }
}
