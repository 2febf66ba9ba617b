// biome-ignore-all lint/suspicious/noExplicitAny: `any` stands in where the compiler cannot infer from the method

import {
  type AppliedDecorator,
  type BareDecorator,
  Decorator,
  type DecoratorFactory,
  defineDecorator,
  type Method,
} from '@wrap/core'
import type { Cache as CacheInstance } from '../cache/cache.js'
import { ownedByClass } from '../keys/owner.js'
import { processWide } from '../process-wide.js'
import { isCoveredByClass, watcherOf } from './class-level.js'
import { invoke } from './invoke.js'
import type { CacheOptions } from './options.js'
import { checkOptionsForMany, createPlan, type Plan } from './plan.js'

/** Behind all of this package's decorators, so that each takes the place of its class's `@Cache`. */
export class CacheDecorator extends Decorator {
  static readonly wrapFamily = /* @__PURE__ */ processWide('Cache', Symbol)
  /** The decorated method, for `cacheOf`. */
  call!: Method

  /**
   * @param plan Absent unless the method is cached or invalidates.
   * @param invoke Must take the kind of plan that is given.
   */
  constructor(
    readonly plan: Plan | undefined,
    private readonly invoke: (plan: any, target: object, method: Method, args: readonly unknown[]) => unknown,
  ) {
    super()
  }

  wrap(method: Method): Method {
    const { plan, target, invoke } = this
    this.call = (...args) => invoke(plan, target, method, args)
    return this.call
  }
}

type Strings = readonly string[]

/** Takes `CacheOptions` and `More`, and checks their templates against the method. */
type WithOptions<Advice, More, Also extends 'class'> = <
  This = any,
  Args extends unknown[] = any[],
  Result extends PromiseLike<unknown> | { error: Advice } = PromiseLike<any>,
  const Key extends string = string,
  const Tags extends Strings = [],
  const Invalidates extends Strings = [],
  const InvalidatesTags extends Strings = [],
  const Params extends Strings = [],
>(
  ...options: unknown extends More
    ? [options?: CacheOptions<This, Args, Awaited<Result>, Key, Tags, Invalidates, InvalidatesTags, Params>]
    : [options: CacheOptions<This, Args, Awaited<Result>, Key, Tags, Invalidates, InvalidatesTags, Params> & More]
) => AppliedDecorator<This, Args, Result, Also>

export interface WithKeyAndOptions extends WithOptions<'Make the method async', { key: unknown }, never> {}

// Bare use on a method comes last, since the compiler explains only why the last signature does not fit.
type CacheFactory = BareDecorator<'class' | 'bare class', never> &
  WithOptions<'Make the method async, or use @Memo', unknown, 'class'> &
  BareDecorator<never, PromiseLike<unknown> | { error: 'Make the method async, or use @Memo' }>

// Exported functions return this type and not the one that it extends, which users' declaration files could not name.
/** A cache, from `createCache`, `createRedisCache` or `getCache`. */
export interface Cache extends CacheInstance {}

/**
 * Caches what an async method returns, or invalidates after it has run. All objects of a class share entries. On a
 * class, it covers each `async` method that has no decorator of this package, such as `@NoCache`.
 *
 * @example
 * class Users {
 *   @Cache({ key: 'user:{id}', ttl: '1h', tags: ['users'] })
 *   async getUser(id: number) {}
 *
 *   @Cache({ invalidates: ['user:{id}'] })
 *   async updateUser(id: number, patch: Patch) {}
 * }
 */
export const Cache = /* @__PURE__ */ defineDecorator(CacheDecorator, {
  name: 'Cache',
  bareOnClasses: true,
  classes: {
    check: (className, options: CacheOptions = {}) => checkOptionsForMany(className, options),
    covers: isCoveredByClass,
  },
  prepare(site, options: CacheOptions = {}) {
    const watch = watcherOf(site)
    return watch ? ([undefined, watch] as const) : ([createPlan(site, options, ownedByClass), invoke] as const)
  },
}) as unknown as CacheFactory

/** Leaves a method out of its class's `@Cache`. */
export const NoCache: DecoratorFactory<[]> = /* @__PURE__ */ defineDecorator(CacheDecorator, {
  name: 'NoCache',
  prepare: (_site) => undefined,
})
