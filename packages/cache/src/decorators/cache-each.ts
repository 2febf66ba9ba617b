// biome-ignore-all lint/suspicious/noExplicitAny: `any` stands in where the compiler cannot infer from the method

import { type AppliedDecorator, defineDecorator } from '@wrap/core'
import { invokeList } from '../calls/invoke.js'
import { createListPlan } from '../calls/list-plan.js'
import type { CacheEachOptions } from '../calls/options.js'
import { CacheDecorator } from './cache.js'

type Strings = readonly string[]

type CacheEachFactory = <
  This = any,
  Args extends unknown[] = any[],
  Result extends
    | PromiseLike<readonly unknown[] | ReadonlyMap<unknown, unknown>>
    | { error: 'Make the method async, and return an array or a Map' } = PromiseLike<any>,
  const Key extends string = string,
  const By extends string = string,
  const Tags extends Strings = [],
  const Params extends Strings = [],
>(
  options: CacheEachOptions<This, Args, ItemOf<Awaited<Result>>, Key, By, Tags, Params> &
    NoInfer<ByFor<Awaited<Result>>>,
) => AppliedDecorator<This, Args, Result>

type ItemOf<List> = unknown extends List
  ? any
  : List extends ReadonlyMap<unknown, infer Item> | readonly (infer Item)[]
    ? NonNullable<Item>
    : never

/** An array needs `by`, and a `Map` has its ids already. */
type ByFor<List> = unknown extends List
  ? unknown
  : List extends readonly unknown[]
    ? { by: unknown }
    : { by?: { error: 'A Map has its ids already. Leave out by' } | undefined }

// An interface under the exported name, since users' declaration files could not name the types of its options.
export interface CacheEach extends CacheEachFactory {}

/**
 * For a method that takes a list of ids. Each id has an entry of its own, and the method runs once, with only the ids
 * that missed. The caller gets the items in the order of its ids, each id once, and absent ids left out.
 *
 * Options apply to each id. `tags`, `resultTags`, `ttl` and `unless` see one item, and are not asked about an absent id.
 * Stale ids are refreshed together. Each id counts as a hit or a miss, and a run as one load.
 *
 * @example
 * class Products {
 *   @CacheEach({ key: 'product:{ids[*]}', by: 'id', ttl: '1h' })
 *   async byIds(ids: number[]): Promise<Product[]> {}
 * }
 */
export const CacheEach = /* @__PURE__ */ defineDecorator(CacheDecorator, {
  name: 'CacheEach',
  prepare: (site, options: Partial<CacheEachOptions> = {}) => [createListPlan(site, options), invokeList] as const,
}) as unknown as CacheEach
