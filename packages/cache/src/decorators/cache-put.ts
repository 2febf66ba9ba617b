import { defineDecorator } from '@wrap/core'
import { invoke } from '../calls/invoke.js'
import type { CacheOptions } from '../calls/options.js'
import { createPutPlan } from '../calls/plan.js'
import { CacheDecorator, type WithKeyAndOptions } from './cache.js'

// An interface under the exported name, since users' declaration files could not name the types of its options.
export interface CachePut extends WithKeyAndOptions {}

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
}) as unknown as CachePut
