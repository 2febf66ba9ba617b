import { type Site, WrapError, warn } from '@wrap/core'
import { tagOf } from '../keys/expansion.js'

/** A write has to be awaited before it can invalidate. That starts a query which its caller meant to start elsewhere. */
export function warnIfLazyQuery(site: Site, result: PromiseLike<unknown>): void {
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
