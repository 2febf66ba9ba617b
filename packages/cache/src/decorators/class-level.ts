import { type OptionRule, type Site, WrapError, warn } from '@wrap/core'
import { mayHideAsync } from '@wrap/core/internal'
import { SCOPE } from '../api/options.js'
import type { Callee } from '../calls/method-call.js'
import type { ClassCacheOptions } from '../calls/options.js'
import { checkOptionsForMany } from '../calls/plan.js'

type Options = Partial<ClassCacheOptions>

const METHODS: OptionRule = [
  "a list of the methods that only read, or 'all'",
  (methods) => methods === 'all' || (Array.isArray(methods) && methods.every((name) => typeof name !== 'object')),
]

/** How a class's `@Cache` has come to each method. One that may hide that it is `async` is only watched. */
export const covered = /* @__PURE__ */ new WeakMap<Site, 'named' | 'async' | 'watched'>()

export const CLASS_RULES = {
  check(className: string, options: Options = {}): void {
    checkOptionsForMany(className, options, { methods: METHODS, scope: SCOPE })
    if (options.methods) return
    throw new WrapError(
      'INVALID_OPTION',
      `${className}: on a class, @Cache needs the names of the methods that only read, as in methods: ['find', 'list']. A write that was cached would not run again.`,
    )
  },

  requires: ({ methods = [] }: Options = {}): readonly PropertyKey[] => (methods === 'all' ? [] : methods),

  covers(site: Site, { methods = [] }: Options = {}): boolean {
    const { name, generator } = site
    if (methods !== 'all') {
      if (methods.includes(name as string)) covered.set(site, 'named')
    } else if (site.returnsPromise) covered.set(site, 'async')
    else if (!generator && typeof name === 'string' && mayHideAsync(name, site.source)) covered.set(site, 'watched')
    return covered.has(site)
  },
}

/** What to call in place of the cache, for a method that is only watched. Its first promise gives a warning. */
export function watcherOf(site: Site): (callee: Pick<Callee, 'method'>, args: readonly unknown[]) => unknown {
  let hasWarned = false
  return ({ method }, args) => {
    const result = method(...args)
    if (!hasWarned && result instanceof Promise) {
      hasWarned = true
      warn(site, hiddenAsync(), 'It runs uncached.')
    }
    return result
  }
}

function hiddenAsync(): WrapError {
  return new WrapError(
    'HIDDEN_ASYNC',
    "the class's @Cache skips this method, since another decorator or the compiler's target hides that it is async. List the methods by name, or if it writes, give it @NoCache.",
  )
}
