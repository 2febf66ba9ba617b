// biome-ignore-all lint/suspicious/noExplicitAny: `any` stands in where the compiler cannot infer from the method

import type { Duration, Token } from '@wrap/core'
import type { Cache } from '../api/cache.js'
import type { EntryOptions } from '../engine/policy.js'
import type { CheckedBy, CheckedListKey, CheckedTemplate } from './checked-template.js'

type Text = string | number
type Strings = readonly string[]

/** What `@Cache` and `@CacheEach` have in common. For the latter, `Result` is one item. */
interface ReadOptions<This, Args extends unknown[], Result, Tags, Params extends Strings>
  extends EntryOptions<NoInfer<Result>> {
  /**
   * What the entry can be invalidated by, besides its key: templates, or a function of the arguments. In a template,
   * `return` is the result, and `[*]` gives a tag for each item of a list. Placeholders over one list move together,
   * and two different lists in a template are an error. The order and repeats of tags never matter.
   * @example ['user', 'user-{id}']
   * @example ['product-{return[*].id}']
   */
  tags?: Templates<Tags, This, Args, Params, Result>
  /**
   * Tags that are known only from the result, for what a template cannot say. It is also asked at each hit, and an
   * entry that lacks one of them is a miss, so a tag that a deploy adds takes effect at once. Unlike a template, it sees
   * any change that the method made to its arguments.
   * @example (orders) => orders.map((order) => `customer-${order.customerId}`)
   */
  resultTags?: NoInfer<(this: This, result: Result, ...args: Args) => readonly Text[]> | undefined
  /**
   * A call for which this is false is neither served nor stored. It still invalidates, and a cached method that made it
   * still depends on it, so on a store it may wait for one read. A list method asks once, with the whole list.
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
  /**
   * With `'object'`, an entry is shared only by objects that look alike. `'class'` leaves the object and its class out,
   * for a result that depends on neither.
   * @default the cache's scope, or 'object'
   */
  scope?: 'object' | 'class' | undefined
}

/** The options of `@Cache` on a class. */
export interface ClassCacheOptions<Names extends string = string>
  extends Omit<ReadOptions<any, any[], any, Strings, Strings>, 'params'> {
  /**
   * The methods that only read. One that has a decorator of this package keeps that.
   *
   * `'all'` covers each `async` method without one, so give writes `@NoCache`. As a safeguard it stores no `undefined`,
   * and shares no load of a method that has yet to return a value.
   * @example ['find', 'list']
   */
  methods: readonly Names[] | 'all'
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
   * A template, or a function of the arguments. `{{` and `}}` are literal braces. Objects share entries only if they look
   * alike, unless the template names `this` and so says what tells them apart.
   *
   * In a template, a date reads as its ISO text, an object with `toJSON` as what that returns, and plain data as JSON with
   * sorted properties. If a mixin has replaced a class's `constructor`, its entries are not shared with other processes.
   * @default the class, the method and all arguments
   * @example 'user:{this.tenant}:{id}'
   */
  key?: (Key & NoInfer<CheckedTemplate<Key, Args, Params>>) | NoInfer<(this: This, ...args: Args) => Text> | undefined
  /**
   * The keys to invalidate after the method has run, even if it throws. The method always runs, and with a `key` it stores
   * its result as `@CachePut` does. If the arguments cannot fill a template in, the call rejects and nothing runs.
   * @example ['user:{id}']
   * @example ['product:{ids[*]}', 'category:{return.category}']
   */
  invalidates?: Templates<Invalidates, This, Args, Params, Result>
  /**
   * The tags to invalidate after the method has run, even if it throws. The method always runs.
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
   * for one id, and whose tags are. That method's `null` counts as absent here.
   *
   * The list is an array or a `Set`: a parameter, or a property of a plain object that is one. An empty list does not run
   * the method, and `null` is an id like any other. Put any other argument that changes the items in the key too.
   * @example 'product:{ids[*]}'
   */
  key: Key & NoInfer<CheckedListKey<Key, Args, Params>>
  /**
   * Where an item has its id, when the method returns an array: a path or a function. Without it, return a `Map` by id.
   *
   * Ids may be objects. For `'product:{refs[*].id}'` it must give that `id`. For several placeholders it must give an
   * object that has them all, as `(row) => row` does. A `Map` is keyed by the objects.
   * @example 'id'
   */
  by?: (By & NoInfer<CheckedBy<By, Item>>) | NoInfer<(item: Item) => unknown> | undefined
  /**
   * How long to remember that the method had no item for an id. The write that creates one must then invalidate its
   * key. Only list methods are served an absence, since a single method may have to throw.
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
