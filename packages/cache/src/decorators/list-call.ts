import type { Method } from '@wrap/core'
import type { CacheObject } from '../cache/cache-object.js'
import { Cancellation } from '../engine/cancellation.js'
import { OuterLoads } from '../engine/outer-loads.js'
import { type Item, type LateTags, Request } from '../engine/request.js'
import { isStillKey, type Key, NO_KEY } from '../keys/key.js'
import { Classes } from '../values/classes.js'
import { keyOfCall, lateTagsOf } from './call-keys.js'
import { IdList } from './id-list.js'
import type { ListPlan } from './list-plan.js'
import { runMethod } from './run-method.js'

/** One id of a list. Its key is that of a call with a list of one. */
interface IdItem extends Item {
  readonly name: string
  key: Key
  lateTags: LateTags | undefined
}

const UNMADE: Key = { text: NO_KEY, variant: '', tags: [] }

/** One call of a list method. The value of an id is its item, or `undefined` if there is none. */
export class ListCall extends Request<IdItem> {
  readonly kind = 'read'
  readonly items: readonly IdItem[]
  readonly #ids: IdList
  readonly #cancellation: Cancellation
  #isSkipped = false

  /** Throws when the ids cannot be told apart. */
  constructor(
    private readonly plan: ListPlan,
    private readonly cache: CacheObject | undefined,
    private readonly target: unknown,
    private readonly method: Method,
    private readonly args: readonly unknown[],
  ) {
    super(plan.policy, cache && OuterLoads.around(cache))
    this.#ids = new IdList(plan, args, cache?.classes ?? new Classes())
    this.#cancellation = new Cancellation(args)
    this.items = this.#ids.names.map((name) => ({ name, key: UNMADE, lateTags: undefined }))
  }

  override get cancellation(): Cancellation {
    return this.#cancellation
  }

  override isSkipped(): boolean {
    const { when } = this.plan.list
    return !!when && !when(this.target, this.args)
  }

  makeKeys(isSkipped: boolean): void {
    const { plan, target } = this
    const cache = this.cache as CacheObject
    this.#isSkipped = isSkipped
    for (const item of this.items) {
      const args = this.argumentsFor(item)
      item.key = keyOfCall(plan, cache, target, args, isSkipped)
      item.lateTags = lateTagsOf(plan, cache, target, args)
    }
  }

  isUnchanged(item: IdItem): boolean {
    const { plan, cache, target } = this
    return isStillKey(item.key, () =>
      keyOfCall(plan, cache as CacheObject, target, this.argumentsFor(item), this.#isSkipped),
    )
  }

  argumentsFor({ name }: IdItem): readonly unknown[] {
    return this.#ids.argumentsFor([name])
  }

  run(items: readonly IdItem[], isAwaited?: () => boolean): Promise<unknown> {
    const args = this.#ids.argumentsFor(items.map(({ name }) => name))
    return this.#cancellation.run((given) => runMethod(this.plan, this.method, given), args, isAwaited)
  }

  override valuesOf(result: unknown, items: readonly IdItem[]): unknown[] {
    const names = items.map(({ name }) => name)
    const found = this.#ids.split(result, names)
    return names.map((name) => found.get(name))
  }

  override resultOf(values: readonly unknown[]): unknown {
    return this.#ids.assemble(values)
  }
}
