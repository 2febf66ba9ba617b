import { type Site, siteOf, WrapError, warn } from '@wrap/core'
import { proceedWith } from '@wrap/core/internal'
import type { Observer } from '@wrap/core/observers'
import { invoke } from '../calls/invoke.js'
import type { CacheOptions } from '../calls/options.js'
import { createPlan, type Plan } from '../calls/plan.js'
import { ownedByObject } from '../keys/key-owner.js'
import { getOrInsert } from '../keys/maps.js'

/**
 * Makes an observer that caches the methods you name, each with `@Cache`'s options. The methods must return promises.
 * An automatic key belongs to one object; give a `key` to share entries between objects and processes.
 *
 * @example observe(client, [cacheObserver({ getUser: { key: 'user:{0}', ttl: '1h' } })])
 */
export function cacheObserver(methods: Readonly<Record<string, Omit<CacheOptions, 'scope'>>>): Observer {
  if (typeof methods !== 'object' || !methods || Array.isArray(methods)) {
    throw new WrapError('INVALID_ARGUMENT', 'cacheObserver takes options by method, as in { getUser: { ttl } }.', {
      received: methods,
    })
  }
  const optionsOf = new Map<string | symbol, CacheOptions>(Object.entries(methods))
  for (const [name, options] of optionsOf) checkWithoutMethod(name, options)

  const source = { label: 'cacheObserver' }
  const checked = new WeakSet<object>()
  const plans = new WeakMap<Site, Plan>()

  return {
    around({ target, site, request }, proceed) {
      if (Object(target) === target && !checked.has(target)) {
        checked.add(target)
        for (const name of optionsOf.keys())
          if (!(name in target)) warn(source, unknownMethod(name), 'Its options have no effect.')
      }
      const options = optionsOf.get(request.method)
      if (!options) return proceed()

      const plan = getOrInsert(plans, site, () => createPlan(site, options, ownedByObject))
      return invoke({ plan, target, method: (...args) => proceedWith(proceed, args) }, request.args)
    },
  }
}

/** Finds every mistake but a wrong parameter name, which has to wait for the method's first call. */
function checkWithoutMethod(name: string | symbol, options: CacheOptions): void {
  const site = siteOf((..._) => {}, name, 'cacheObserver')
  try {
    createPlan(site, options, ownedByObject)
  } catch (error) {
    if ((error as WrapError).code !== 'UNKNOWN_PARAMETER') throw error
  }
}

function unknownMethod(name: string | symbol): WrapError {
  return new WrapError('UNKNOWN_MEMBER', `the observed object has no method ${String(name)}. Correct the name.`)
}
