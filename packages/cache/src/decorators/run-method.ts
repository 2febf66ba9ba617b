import { type Method, type Site, WrapError, warn } from '@wrap/core'
import { tagOf } from '../keys/expansion.js'
import type { Plan } from './plan.js'

/** Rejects, and never throws. */
export function runMethod({ site, invalidates }: Plan, method: Method, args: readonly unknown[]): Promise<unknown> {
  try {
    const result = method(...args)
    if (typeof result?.then === 'function') {
      if (invalidates) warnIfLazyQuery(site, result)
      return Promise.resolve(result)
    }
    throw new WrapError(
      'NOT_ASYNC',
      `${site.label}: a cached method must return a promise, but this one returned ${typeof result}. Make it async, or use @Memo from @wrap/memo.`,
    )
  } catch (error) {
    return Promise.reject(error)
  }
}

/** A write has to be awaited before it can invalidate. That starts a query which its caller meant to start elsewhere. */
function warnIfLazyQuery(site: Site, result: PromiseLike<unknown>): void {
  if (!isLazy(result)) return
  const problem = new WrapError(
    'LAZY_QUERY',
    'this write returns a query that has not started, which cannot be passed on to $transaction([…]) or .transacting(). Make the method async, and give it the transaction to run in, inside aroundTransaction.',
  )
  warn(site, problem, 'The query ran at once.')
}

/** A query of postgres.js is a promise with `execute`. A promise of Bluebird or Q has `isPending`, and is under way. */
function isLazy(result: PromiseLike<unknown>): boolean {
  return tagOf(result) === 'Promise' ? 'execute' in result : !('isPending' in result)
}
