// biome-ignore-all lint/suspicious/noExplicitAny: `any` stands in where the compiler cannot infer from the method

import {
  type AppliedDecorator,
  type BareDecorator,
  Decorator,
  type DecoratorFactory,
  decoratorsOf,
  defineDecorator,
  type Method,
} from '@wrap/core'
import { refuseGuardBeneath } from '@wrap/core/internal'
import type { Cache as CacheInstance } from '../api/cache.js'
import { invoke, runPastCaches, takesResponse } from '../calls/invoke.js'
import type { Callee } from '../calls/method-call.js'
import type { CacheOptions, ClassCacheOptions } from '../calls/options.js'
import { createPlan, type Plan } from '../calls/plan.js'
import { ownedByClass } from '../keys/key-owner.js'
import { Ownership } from '../owners/ownership.js'
import { processWide } from '../process-wide.js'
import { CLASS_RULES, covered, watcherOf } from './class-level.js'

/** Behind all of this package's decorators, so that each takes the place of its class's `@Cache`. */
export class CacheDecorator extends Decorator {
  static readonly wrapFamily = /* @__PURE__ */ processWide('Cache', Symbol)
  /** The decorated method and what it is made of, for `cacheOf`. */
  call!: Method
  callee!: Callee

  /**
   * @param plan Absent unless the method is cached or invalidates.
   * @param invoke Must take the kind of plan that is given.
   */
  constructor(
    readonly plan: Plan | undefined,
    private readonly invoke: (callee: Callee<any>, args: readonly unknown[]) => unknown,
  ) {
    super()
  }

  wrap(method: Method): Method {
    const { plan, target, site } = this
    const isRead = !!plan && !plan.invalidates
    if (isRead && target) refuseGuardBeneath(site, target)
    const rulesOfClass = () => decoratorsOf(target, CacheDecorator).flatMap((other) => other.plan?.sharing ?? [])
    const ownership =
      plan?.sharing && Object(target) === target ? new Ownership(plan.sharing, target, rulesOfClass) : undefined
    const callee = { plan: plan as Plan, target, method, ownership }
    const invoke = isRead && takesResponse(target, site) ? runPastCaches : this.invoke
    this.callee = callee
    this.call = (...args) => invoke(callee, args)
    return this.call
  }
}

type Strings = readonly string[]

/** Takes `CacheOptions` and `More`, and checks their templates against the method. */
type WithOptions<Advice, More> = <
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
) => AppliedDecorator<This, Args, Result>

export interface WithKeyAndOptions extends WithOptions<'Make the method async', { key: unknown }> {}

/** The names of the methods that return promises. */
type AsyncNames<Holder> = {
  [Name in keyof Holder]: Holder[Name] extends (...args: any) => PromiseLike<unknown> ? Name : never
}[keyof Holder]

type Declaring<Type, Names> = 'all' extends Names
  ? unknown
  : [
        Exclude<Names, AsyncNames<Type> | AsyncNames<Type extends { prototype: infer Instance } ? Instance : never>>,
      ] extends [never]
    ? unknown
    : { error: 'Each name in methods must be that of a public method which returns a promise' }

type OnClass = <const Names extends string = 'all'>(
  options: ClassCacheOptions<Names>,
) => <Type extends { prototype: unknown }>(
  type: Type & NoInfer<Declaring<Type, Names>>,
  context?: { kind: 'class' },
) => void

// Bare use on a method comes last, since the compiler explains only why the last signature does not fit.
type CacheFactory = OnClass &
  WithOptions<'Make the method async, or use @Memo', unknown> &
  BareDecorator<never, PromiseLike<unknown> | { error: 'Make the method async, or use @Memo' }>

// Exported functions return this type and not the one that it extends, which users' declaration files could not name.
/** A cache, from `createCache`, `createRedisCache` or `getCache`. */
export interface Cache extends CacheInstance {}

/**
 * Caches what an async method returns, or invalidates after it has run. Objects that look alike share entries. On a
 * class, it covers the `methods` that you name.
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
  classes: CLASS_RULES,
  prepare(site, options: any = {}) {
    const cover = covered.get(site)
    if (cover === 'watched') return [undefined, watcherOf(site)] as const
    const { methods: _, ...ofClass } = options
    return [createPlan(site, cover ? ofClass : options, ownedByClass, cover === 'async'), invoke] as const
  },
}) as unknown as CacheFactory

/** Leaves a method out of its class's `@Cache`. */
export const NoCache: DecoratorFactory<[]> = /* @__PURE__ */ defineDecorator(CacheDecorator, {
  name: 'NoCache',
  prepare: (_site) => undefined,
})
