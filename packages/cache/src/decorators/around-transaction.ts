// biome-ignore-all lint/suspicious/noExplicitAny: the decorator takes a method with any parameters

import {
  type AppliedDecorator,
  type BareDecorator,
  checkOptions,
  defineDecorator,
  type Site,
  WrapError,
} from '@wrap/core'
import {
  changesOfTransactions,
  followWrite,
  runInTransaction,
  runOutsideTransactions,
} from '../engine/context/writes.js'
import { CacheDecorator } from './cache.js'

export interface TransactionOptions {
  /**
   * Lets a cached call be served a fresh entry, unless the transaction has changed anything that the entry depends on.
   * Such a hit comes from outside the transaction's snapshot.
   * @default false
   */
  cachedReads?: boolean | undefined
}

/**
 * Keeps every cache out of a database transaction. Inside `work`, cached calls just run, and invalidations wait. They
 * are sent when the outermost `work` has settled either way, before this does. `work` must include the commit.
 *
 * @example await aroundTransaction(() => db.transaction(async (tx) => users.rename(tx, 7, 'Anna')))
 */
export async function aroundTransaction<Result>(
  work: () => Result,
  options: TransactionOptions = {},
): Promise<Awaited<Result>> {
  checkWork(work, 'aroundTransaction: pass a function that starts the transaction, as in () => db.transaction(…).')
  // A callback such as `map`'s is given more arguments.
  const cachedReads = typeof options === 'object' && takesHits('aroundTransaction', options)
  return await followWrite(() => runInTransaction(async () => work(), cachedReads))
}

/**
 * Runs `work` as if no transaction were open: its cached calls use the cache, and its invalidations are sent at once. It
 * is for after-commit hooks, and for transactions that commit by themselves.
 *
 * @example await outsideTransaction(() => cache.invalidate('user:7'))
 */
export async function outsideTransaction<Result>(work: () => Result): Promise<Awaited<Result>> {
  checkWork(work, 'outsideTransaction: pass a function, as in () => cache.invalidate(…).')
  return await runOutsideTransactions(async () => work())
}

/**
 * Ends the hits of the running code's transaction, if it has `cachedReads`. It is for an integration that sees a write
 * before it knows what to invalidate.
 */
export function endCachedReads(): void {
  for (const changes of changesOfTransactions()) changes.addEverything()
}

/**
 * `aroundTransaction` for a method. Put it above the decorator that opens the transaction.
 *
 * @example
 * class Orders {
 *   @AroundTransaction() @Transactional() async checkout(cart: Cart) {}
 * }
 */
export const AroundTransaction: BareDecorator<never, PromiseLike<unknown> | { error: 'Make the method async' }> &
  ((
    options?: TransactionOptions,
  ) => AppliedDecorator<any, any[], PromiseLike<unknown> | { error: 'Make the method async' }>) =
  /* @__PURE__ */ defineDecorator(CacheDecorator, { name: 'AroundTransaction', prepare })

function prepare(site: Site, ...received: unknown[]): ConstructorParameters<typeof CacheDecorator> {
  if (site.generator) {
    throw new WrapError(
      'WRONG_MEMBER',
      `${site.label}: a generator runs after its call has ended. Use aroundTransaction around the loop that reads it.`,
    )
  }
  const [options = {}] = received
  const isOurs = typeof options === 'object' && options && Object.keys(options).every((name) => name === 'cachedReads')
  if (!isOurs || received.length > 1) {
    throw new WrapError(
      'INVALID_ARGUMENT',
      `${site.label}: @AroundTransaction takes no options but cachedReads. Give the others to the decorator that opens the transaction.`,
      { received: options },
    )
  }
  const cachedReads = takesHits(site.label, options)
  return [
    undefined,
    ({ method }, args) =>
      followWrite(() => runInTransaction(async () => checkPromise(site, method(...args)), cachedReads)),
  ]
}

function takesHits(subject: string, options: TransactionOptions): boolean {
  checkOptions(subject, options, { cachedReads: 'boolean' })
  return !!options.cachedReads
}

function checkWork(work: unknown, advice: string): void {
  if (typeof work !== 'function') throw new WrapError('INVALID_ARGUMENT', advice, { received: work })
}

function checkPromise({ label }: Site, result: PromiseLike<unknown> | undefined): PromiseLike<unknown> {
  if (typeof result?.then === 'function') return result
  throw new WrapError(
    'NOT_ASYNC',
    `${label}: @AroundTransaction needs a method that returns a promise, but this one returned ${typeof result}. Make it async.`,
  )
}
