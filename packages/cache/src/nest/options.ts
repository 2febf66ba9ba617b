import type { FactoryProvider, ModuleMetadata } from '@nestjs/common'
import { checkOptions, type OptionRule, WrapError } from '@wrap/core'
import { isCacheObject } from '../cache/cache-object.js'
import type { Cache } from '../decorators/cache.js'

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

export function readCache(subject: string, options: WrapModuleOptions): Cache {
  if (isCacheObject(options)) throw new WrapError('INVALID_OPTION', `${subject}: pass the cache as { cache }.`)
  if (typeof options === 'string' || typeof options?.cache === 'string') {
    // Not quoted, as other wrong options are: a URL may hold a password.
    throw new WrapError(
      'INVALID_OPTION',
      `${subject}: cache must be a cache, not a URL. Use { cache: createRedisCache(url) }.`,
    )
  }
  if (options instanceof Promise || options?.cache instanceof Promise) {
    throw new WrapError('INVALID_OPTION', `${subject}: a promise is no cache. Await it in forRootAsync's useFactory.`)
  }
  checkOptions(subject, options, { cache: 'any' })
  if (isCacheObject(options.cache)) return options.cache
  throw new WrapError('INVALID_OPTION', `${subject}: cache must come from createCache or createRedisCache.`, {
    received: options.cache,
  })
}

export function checkAsyncOptions(options: WrapModuleAsyncOptions): void {
  const subject = 'WrapModule.forRootAsync'
  checkOptions(subject, options, { useFactory: 'function', inject: LIST, imports: LIST })
  if (options.useFactory !== undefined) return
  throw new WrapError('INVALID_OPTION', `${subject}: useFactory is missing. Pass a function that returns { cache }.`)
}

export function readFactoryResult(result: WrapModuleOptions | Cache): Cache {
  if (isCacheObject(result)) return result
  const subject = "WrapModule.forRootAsync, useFactory's result"
  if (result) return readCache(subject, result as WrapModuleOptions)
  throw new WrapError('INVALID_OPTION', `${subject}: return { cache }.`, { received: result })
}
