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

const ofObjects = /* @__PURE__ */ processWide('caches of objects', () => new Ties<CacheObject>('cache'))
/** For the objects of an application that has closed: its cache, to serve them unless anything nearer does. */
const ofClosed: { caches?: WeakMap<object, CacheObject> } = /* @__PURE__ */ processWide(
  'closed applications',
  () => ({}),
)
const ofProcess: { cache?: CacheObject } = /* @__PURE__ */ processWide('cache', () => ({}))

export function setProcessCache(cache: CacheObject): void {
  ofProcess.cache = cache
}

export function getProcessCache(): CacheObject | undefined {
  return ofProcess.cache
}

/** Puts `cache` in the place of the process's, for one object. */
export function setLastCache(target: object, cache: CacheObject): void {
  ofClosed.caches ??= new WeakMap()
  ofClosed.caches.set(target, cache)
}

export function setObjectCache(target: object, cache: CacheObject): void {
  ofObjects.set(target, cache)
}

/**
 * Throws when a container should have a cache and fails to give it. Falling back on another would be worse than no
 * cache: it would not hear of invalidations.
 *
 * @param chosen The `cache` option of a method.
 */
export function findCache(target: object | undefined, chosen?: CacheObject | Token): CacheObject {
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
    return ofClosed.caches?.get(target as object) ?? ofProcess.cache ?? createDefault()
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
  ofProcess.cache = new CacheObject(new MemoryStore(boundsOf()), new Events(), settings)
  return ofProcess.cache
}

export function checkCache(received: unknown, what: string): CacheObject {
  if (isCacheObject(received)) return received
  throw new WrapError('INVALID_ARGUMENT', `${what} must come from createCache or createRedisCache.`, { received })
}
