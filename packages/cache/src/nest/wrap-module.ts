import { type DynamicModule, type FactoryProvider, Inject, type ModuleMetadata, Optional, Scope } from '@nestjs/common'
import { ApplicationConfig, HttpAdapterHost, ModuleRef, ModulesContainer } from '@nestjs/core'
import { checkOptions, type OptionRule, WrapError } from '@wrap/core'
import { isCacheObject } from '../api/cache-object.js'
import { CACHE } from '../api/create-cache.js'
import type { Cache } from '../decorators/cache.js'
import { Application } from './application.js'

export interface WrapModuleOptions {
  /** From `createCache` or `createRedisCache`. The application closes it at shutdown. */
  cache: Cache
}

export interface WrapModuleAsyncOptions {
  /** The modules that export what `inject` names. */
  imports?: ModuleMetadata['imports']
  /** The providers to pass to `useFactory`. */
  inject?: FactoryProvider['inject']
  /**
   * Runs once for each application, and gives `{ cache }` or the cache itself.
   * @example (config: ConfigService) => ({ cache: createRedisCache(config.getOrThrow('REDIS_URL')) })
   */
  // biome-ignore lint/suspicious/noExplicitAny: as in Nest's own factories, whose parameters need no annotation
  useFactory: (...dependencies: any[]) => WrapModuleOptions | Cache | Promise<WrapModuleOptions | Cache>
}

const LIST: OptionRule = ['a list', Array.isArray]

function readCache(subject: string, options: WrapModuleOptions): Cache {
  const refusal = (fix: string, details?: object) => new WrapError('INVALID_OPTION', `${subject}: ${fix}.`, details)
  if (isCacheObject(options)) throw refusal('pass the cache as { cache }')
  // Not quoted, as other wrong options are: a URL may hold a password.
  if (typeof options === 'string' || typeof options?.cache === 'string')
    throw refusal('cache must be a cache, not a URL. Use { cache: createRedisCache(url) }')
  if (options instanceof Promise || options?.cache instanceof Promise)
    throw refusal("a promise is no cache. Await it in forRootAsync's useFactory")
  checkOptions(subject, options, { cache: 'any' })
  if (isCacheObject(options.cache)) return options.cache
  throw refusal('cache must come from createCache or createRedisCache', { received: options.cache })
}

function readFactoryResult(result: WrapModuleOptions | Cache): Cache {
  if (isCacheObject(result)) return result
  const subject = "WrapModule.forRootAsync, useFactory's result"
  if (result) return readCache(subject, result as WrapModuleOptions)
  throw new WrapError('INVALID_OPTION', `${subject}: return { cache }.`, { received: result })
}

/**
 * Provides `CACHE` to every module, makes Nest's injector the container, opens a scope for each request, and closes the
 * cache at shutdown. Import it once, in the root module.
 */
export class WrapModule {
  /**
   * For a cache that exists already. It lasts for one application, so tests that start several want `forRootAsync`.
   *
   * @example WrapModule.forRoot({ cache: createCache() })
   */
  static forRoot(options: WrapModuleOptions): DynamicModule {
    const cache = readCache('WrapModule.forRoot', options)
    // Not `useValue`, which Nest 10 would serialize to name the module.
    return defineModule({ provide: CACHE, useFactory: () => cache })
  }

  /**
   * For a cache that is made when the application starts, from other providers or none.
   *
   * @example WrapModule.forRootAsync({ inject: [Config], useFactory: ({ url }) => ({ cache: createRedisCache(url) }) })
   */
  static forRootAsync(options: WrapModuleAsyncOptions): DynamicModule {
    const subject = 'WrapModule.forRootAsync'
    checkOptions(subject, options, { useFactory: 'function', inject: LIST, imports: LIST })
    const { imports, inject = [], useFactory } = options
    if (!useFactory)
      throw new WrapError(
        'INVALID_OPTION',
        `${subject}: useFactory is missing. Pass a function that returns { cache }.`,
      )
    const createCache = async (...dependencies: unknown[]) => readFactoryResult(await useFactory(...dependencies))
    return defineModule({ provide: CACHE, inject, useFactory: createCache }, imports)
  }

  /** @internal */
  private readonly application: Application | undefined

  /** @internal */
  constructor(application?: Application) {
    this.application = application
    if (application) return
    throw new WrapError(
      'INVALID_ARGUMENT',
      'WrapModule is imported without a cache. Import WrapModule.forRoot({ cache }) in the root module, and nowhere else.',
    )
  }

  /**
   * Nest calls this after it has added its body parsers, and before any module's middleware or routes.
   * @internal
   */
  configure(): void {
    // In preview mode, Nest runs no constructor.
    this.application?.serveHttp()
  }
}
Inject(Application)(WrapModule, undefined, 0)
Optional()(WrapModule, undefined, 0)

let definitions = 0

function defineModule(cache: FactoryProvider, imports: DynamicModule['imports'] = []): DynamicModule {
  return {
    module: WrapModule,
    global: true,
    imports,
    exports: [CACHE],
    providers: [
      cache,
      {
        provide: Application,
        inject: [CACHE, ModuleRef, ModulesContainer, HttpAdapterHost, ApplicationConfig],
        useFactory: startApplication,
      },
      { provide: 'WrapModule check', inject: [ModuleRef], useFactory: requireSingleCache },
      // Nest 10 merges modules that look alike, and would drop a second cache without a word.
      { provide: 'WrapModule definition', useValue: ++definitions },
    ],
  }
}

function startApplication(...parts: ConstructorParameters<typeof Application>): Application {
  const [, , modules] = parts
  if ([...modules.values()].filter(({ metatype }) => metatype === WrapModule).length > 1) {
    throw new WrapError(
      'INVALID_ARGUMENT',
      'WrapModule is imported twice in one application. It is global, so keep the import in the root module. In a test, replace the cache with overrideProvider(CACHE).',
    )
  }
  return new Application(...parts)
}

/** Nest knows a provider's scope only once all are built. It would build nothing else of this module, without a word. */
function requireSingleCache(moduleRef: ModuleRef): object {
  return {
    onModuleInit(): void {
      if (moduleRef.introspect(CACHE).scope !== Scope.REQUEST) return
      throw new WrapError(
        'INVALID_OPTION',
        "WrapModule.forRootAsync: inject names a request-scoped provider, so each request would get an empty cache. Inject singletons, and read the request in the cache's keySpecifier.",
      )
    },
  }
}
