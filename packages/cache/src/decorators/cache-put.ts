// biome-ignore-all lint/suspicious/noExplicitAny: `any` stands in where the compiler cannot infer from the method

import { type AppliedDecorator, defineDecorator } from '@wrap/core'
import { CacheDecorator } from './cache.js'
import { invoke } from './invoke.js'
import type { CacheOptions } from './options.js'
import { createPutPlan } from './plan.js'

type Strings = readonly string[]

type CachePutFactory = <
  This = any,
  Args extends unknown[] = any[],
  Result extends PromiseLike<unknown> | { error: 'Make the method async' } = PromiseLike<any>,
  const Key extends string = string,
  const Tags extends Strings = [],
  const Invalidates extends Strings = [],
  const InvalidatesTags extends Strings = [],
  const Params extends Strings = [],
>(
  options: CacheOptions<This, Args, Awaited<Result>, Key, Tags, Invalidates, InvalidatesTags, Params> & {
    key: unknown
  },
) => AppliedDecorator<This, Args, Result>

/**
 * For a write that returns what a cached read would. It always runs, invalidates its key, and stores its result there,
 * so that the next read is a hit. Give it the read's options. A result of `undefined` is not stored.
 *
 * For a method that inserts or updates, use `key: 'product:{row.id?}'`, `when: (row) => row.id !== undefined` and
 * `invalidates: ['product:{return.id}']`.
 *
 * @example
 * class Products {
 *   @Cache({ key: 'product:{id}', ttl: '1h' })
 *   async get(id: number): Promise<Product> {}
 *
 *   @CachePut({ key: 'product:{id}', ttl: '1h', invalidatesTags: ['lists'] })
 *   async save(id: number, patch: Patch): Promise<Product> {}
 * }
 */
export const CachePut = /* @__PURE__ */ defineDecorator(CacheDecorator, {
  name: 'CachePut',
  prepare: (site, options: CacheOptions = {}) => [createPutPlan(site, options), invoke] as const,
}) as unknown as CachePutFactory
