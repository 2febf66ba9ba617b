import { WrapError } from '../errors/wrap-error.js'
import { checkObject } from '../forwarding/check-arguments.js'
import { forward } from '../forwarding/forward.js'
import { classNameOf, hasMethod, isDeclaredAsync, type Key } from '../forwarding/properties.js'
import { type GhostGroup, GroupLoader } from './ghost-group.js'

/**
 * Loads the parts of an object when they are first needed: before a listed method is called, or a listed property is
 * read. Each group loads once, and again only after a failure.
 *
 * The members must exist already. One that returns a promise without being `async` cannot wait for an async loader, so
 * redeclare it with `wrap` first. Spread and JSON load the listed properties that they read; list `toJSON` if it needs
 * the load too.
 *
 * @example ghost(product, [{ members: ['getName', 'getPrice'], load: (p) => p.loadProperties() }])
 */
export function ghost<Target extends object>(target: Target, groups: readonly GhostGroup<NoInfer<Target>>[]): Target {
  checkObject('ghost', target)
  if (!Array.isArray(groups)) {
    throw new WrapError('INVALID_ARGUMENT', 'ghost: pass a list of groups, as [{ members, load }].', {
      received: groups,
    })
  }
  const loadersOf = new Map<Key, GroupLoader<Target>[]>()
  for (const group of groups) {
    const loader = new GroupLoader(target, group)
    for (const key of loader.members) loadersOf.set(key, [...(loadersOf.get(key) ?? []), loader])
  }

  function loadNow(key: Key, loaders: readonly GroupLoader<Target>[]): void {
    if (!loaders.some((loader) => loader.load())) return
    throw new WrapError(
      'NOT_LOADED',
      `${classNameOf(target)}.${String(key)} cannot wait for its group's async loader, since it is no async method. ` +
        'Await an async method of the group first, declare this one async, or load synchronously.',
    )
  }

  return forward({
    passesFor: () => target,
    inner: () => target,
    guardOf(key) {
      const loaders = loadersOf.get(key)
      // Taking a method is no use of it yet.
      if (!loaders || hasMethod(target, key)) return undefined
      return (use) => loadNow(key, use === 'read' ? loaders : loaders.filter((loader) => loader.loadOnWrite))
    },
    intercept(method, key) {
      const loaders = loadersOf.get(key)
      if (!loaders) return undefined
      if (isDeclaredAsync(method)) {
        return async (args) => {
          for (const loader of loaders) {
            const pending = loader.load()
            if (pending) await pending
          }
          return Reflect.apply(method, target, args)
        }
      }
      return (args) => {
        loadNow(key, loaders)
        return Reflect.apply(method, target, args)
      }
    },
  })
}
