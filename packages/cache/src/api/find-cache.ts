import { findContainer, type Token, type TypedContainer, type TypedSymbol, token, WrapError } from '@wrap/core'
import { hooks, Ties } from '@wrap/core/internal'
import { noteRequestValue } from '../engine/context/hidden-inputs.js'
import { Events } from '../engine/events.js'
import { processWide } from '../process-wide.js'
import { boundsOf } from '../stores/memory/entries.js'
import { MemoryStore } from '../stores/memory/memory-store.js'
import { Classes } from '../values/classes.js'
import { CacheObject, isCacheObject } from './cache-object.js'

export const CACHE_TOKEN: TypedSymbol<CacheObject> = /* @__PURE__ */ processWide('token', () => {
  const own = token<CacheObject>('CACHE')
  hooks.tookFromScope = (taken) => taken === own || noteRequestValue(taken)
  return own
})

export const ofObjects = /* @__PURE__ */ processWide('caches of objects', () => new Ties<CacheObject>('cache'))
/** The caches that serve where nothing nearer does. */
export const fallbacks = /* @__PURE__ */ processWide('fallbacks', () => ({
  /** For the objects of an application that has closed. */
  ofClosed: undefined as WeakMap<object, CacheObject> | undefined,
  ofProcess: undefined as CacheObject | undefined,
}))

/** The `cache` option of a method. */
export type ChosenCache = CacheObject | Token

/**
 * Throws when a container should have a cache and fails to give it. Falling back on another would be worse than no
 * cache: it would not hear of invalidations.
 */
export function findCache(target: object | undefined, chosen?: ChosenCache): CacheObject {
  if (typeof chosen === 'object') return chosen
  const own = chosen === undefined && target ? ofObjects.get(target) : undefined
  if (own) return own

  let container: TypedContainer | undefined
  let provided: unknown
  try {
    // A request's container that has no cache must not hide the one in the process's container.
    container =
      findContainer(target, chosen ?? CACHE_TOKEN) ?? (chosen === undefined ? undefined : findContainer(target))
    provided = container?.get(chosen ?? CACHE_TOKEN)
  } catch (cause) {
    const message = `the container failed to give the cache (${cause}). Mend its provider.`
    throw new WrapError('CACHE_UNAVAILABLE', message, { cause })
  }
  if (!container && chosen === undefined)
    return fallbacks.ofClosed?.get(target as object) ?? fallbacks.ofProcess ?? createDefault()
  if (!container) {
    throw new WrapError(
      'NO_CONTAINER',
      'the cache option is a token, but there is no container. Give one with configure, runInScope or a DecoratorManager.',
    )
  }
  if (provided instanceof Promise) {
    provided.catch(() => {})
    const message =
      'the container gave a promise of the cache. A cache connects by itself, so provide it synchronously.'
    throw new WrapError('CACHE_UNAVAILABLE', message)
  }
  return checkCache(provided, "the container's cache")
}

/** Not by `createCache`, which would bring the code for shared stores into every bundle. */
function createDefault(): CacheObject {
  const settings = { classes: new Classes(), defaultTtl: Infinity, enabled: true, verify: 0 }
  fallbacks.ofProcess = new CacheObject(new MemoryStore(boundsOf()), new Events(), settings)
  return fallbacks.ofProcess
}

export function checkCache(received: unknown, what: string): CacheObject {
  if (isCacheObject(received)) return received
  throw new WrapError('INVALID_ARGUMENT', `${what} must come from createCache or createRedisCache.`, { received })
}
