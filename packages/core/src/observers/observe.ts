import type { Method } from '../decorators/decorator.js'
import { type Site, siteOf } from '../decorators/site.js'
import { WrapError } from '../errors/wrap-error.js'
import { checkObject } from '../forwarding/check-arguments.js'
import { forward } from '../forwarding/forward.js'
import { realMethod } from '../forwarding/forward-method.js'
import { holderOf, isImplicit, type Key } from '../forwarding/properties.js'
import { checkObserver } from './check-observer.js'
import { runCall } from './observed-call.js'
import type { Observer } from './observer.js'
import { listsOfWrappers, ObserverList } from './observer-list.js'
import { Service } from './service.js'

/** By name too, since one function can be several methods, like `on` and `addListener`. */
const sites = new WeakMap<Method, Map<Key, Site>>()

/**
 * Wraps an object so that observers take part in each call of its methods. The object itself is not changed, so calls
 * that it makes on `this` are not observed.
 *
 * Neither are getters, a call of the object itself, or the methods that the runtime calls: `then`, `toJSON`,
 * `toString`, `valueOf`, iterators, `Symbol.toPrimitive`, `Symbol.hasInstance` and custom inspection.
 *
 * @example const client = observe(new Client(), [loggerObserver({ logger })])
 */
export function observe<Target extends object>(target: Target, observers: readonly Observer[] = []): Target {
  checkObject('observe', target)
  if (!Array.isArray(observers)) {
    throw new WrapError('INVALID_ARGUMENT', 'observe: pass the observers as a list.', { received: observers })
  }
  const list = new ObserverList()
  for (const observer of observers) list.add(checkObserver('observe', observer))

  const wrapper: Target = forward({
    passesFor: () => target,
    inner: () => target,
    intercept(method, key) {
      if (isImplicit(key)) return undefined
      const service = new Service(target, siteFor(target, key, realMethod(method)), method, wrapper)
      return (args) => runCall(service, list.current, args)
    },
  })
  listsOfWrappers.set(wrapper, list)
  return wrapper
}

function siteFor(target: object, key: Key, method: Method): Site {
  const byName = sites.get(method) ?? new Map<Key, Site>()
  const site = byName.get(key) ?? siteOf(method, key, declaringClassOf(target, key))
  sites.set(method, byName.set(key, site))
  return site
}

/** Not the object's own class, since subclasses share the site of a method that they inherit. */
function declaringClassOf(target: object, key: Key): string | undefined {
  const holder = holderOf(target, key) ?? target
  const type = typeof holder === 'function' ? holder : holder.constructor
  return type === Object ? undefined : type?.name
}
