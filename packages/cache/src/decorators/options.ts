// biome-ignore-all lint/suspicious/noExplicitAny: `any` stands in where the compiler cannot infer from the method

import type { Duration, Token } from '@wrap/core'
import type { Cache } from '../cache/cache.js'
import type { EntryOptions } from '../engine/entry-options.js'
import type { CheckedBy, CheckedListKey, CheckedTemplate } from './checked-template.js'

type Text = string | number
type Strings = readonly string[]

/** What `@Cache` and `@CacheEach` have in common. For the latter, `Result` is one item. */
export interface ReadOptions<
  This = any,
  Args extends unknown[] = any[],
  Result = any,
  Tags = Strings,
  Params extends Strings = Strings,
> extends EntryOptions<NoInfer<Result>> {
  /**
   * What the entry can be invalidated by, besides its key: templates, or a function of the arguments. In a template,
   * `return` is the result, and `[*]` gives a tag for each item of a list.
   * @example ['user', 'user-{id}']
   * @example ['product-{return[*].id}']
   */
  tags?: Templates<Tags, This, Args, Params, Result>
  /**
   * Tags that are known only from the result, for what a template cannot say. It is also asked at each hit.
   * @example (orders) => orders.map((order) => `customer-${order.customerId}`)
   */
  resultTags?: NoInfer<(this: This, result: Result, ...args: Args) => readonly Text[]> | undefined
  /**
   * A call for which this is false neither reads nor writes the cache.
   * @example (id, options) => !options.fresh
   */
  when?: NoInfer<(this: This, ...args: Args) => unknown> | undefined
  /**
   * The names of the method's parameters, for builds that rename them. The compiler checks paths that use them.
   * @example ['user', 'page']
   */
  params?: Params | undefined
  /**
   * A cache, or its token in the container.
   * @default the object's cache, else the container's, else the process's
   */
  cache?: Cache | Token | undefined
}

/** The options of `@Cache` and `@CachePut`. The compiler fills in the type parameters from the decorated method. */
export interface CacheOptions<
  This = any,
  Args extends unknown[] = any[],
  Result = any,
  Key = string,
  Tags = Strings,
  Invalidates = Strings,
  InvalidatesTags = Strings,
  Params extends Strings = Strings,
> extends ReadOptions<This, Args, Result, Tags, Params> {
  /**
   * A template, or a function of the arguments. `{{` and `}}` are literal braces. All objects of a class share entries,
   * so put what tells them apart in the key.
   * @default the class, the method and all arguments
   * @example 'user:{this.tenant}:{id}'
   */
  key?: (Key & NoInfer<CheckedTemplate<Key, Args, Params>>) | NoInfer<(this: This, ...args: Args) => Text> | undefined
  /**
   * The keys to invalidate after the method has run, even if it throws. With no `key` or `ttl`, it always runs.
   * @example ['user:{id}']
   * @example ['product:{ids[*]}', 'category:{return.category}']
   */
  invalidates?: Templates<Invalidates, This, Args, Params, Result>
  /**
   * The tags to invalidate after the method has run, even if it throws. With no `key` or `ttl`, it always runs.
   * @example ['dept-{data.deptId}']
   */
  invalidatesTags?: Templates<InvalidatesTags, This, Args, Params, Result>
}

/** The options of `@CacheEach`. */
export interface CacheEachOptions<
  This = any,
  Args extends unknown[] = any[],
  Item = any,
  Key = string,
  By extends string = string,
  Tags = Strings,
  Params extends Strings = Strings,
> extends ReadOptions<This, Args, Item, Tags, Params> {
  /**
   * A template in which `[*]` marks the list of ids. It shares entries with a `@Cache` method whose key is the same
   * for one id, and whose tags are.
   * @example 'product:{ids[*]}'
   */
  key: Key & NoInfer<CheckedListKey<Key, Args, Params>>
  /**
   * Where an item has its id, when the method returns an array: a path or a function. Without it, return a `Map` by id.
   * @example 'id'
   */
  by?: (By & NoInfer<CheckedBy<By, Item>>) | NoInfer<(item: Item) => unknown> | undefined
  /**
   * How long to remember that the method had no item for an id. Only list methods are served that.
   * @default 0
   */
  absentTtl?: Duration | undefined
  /**
   * The most ids for one run of the method. More are split into runs that go on at the same time.
   * @default 1000
   */
  maxBatch?: number | undefined
}

type Templates<List, This, Args extends unknown[], Params extends Strings, Result> =
  | (List & NoInfer<{ readonly [Index in keyof List]: CheckedTemplate<List[Index], Args, Params, [Result]> }>)
  | NoInfer<(this: This, ...args: Args) => readonly Text[]>
  | undefined
