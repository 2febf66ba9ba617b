import type { CacheObject } from '../cache/cache-object.js'
import type { Item, LateTags } from '../engine/request.js'
import { isStillKey, type Key, NO_KEY } from '../keys/key.js'
import { Classes } from '../values/classes.js'
import { keyOfCall, lateTagsOf } from './call-keys.js'
import { type Callee, CallOfMethod } from './call-of-method.js'
import { IdList } from './id-list.js'
import type { ListPlan } from './list-plan.js'

/** One id of a list. Its key is that of a call with a list of one. */
interface IdItem extends Item {
  readonly name: string
  key: Key
  lateTags: LateTags | undefined
}

const UNMADE: Key = { text: NO_KEY, variant: '', tags: [] }

/** One call of a list method. The value of an id is its item, or `undefined` if there is none. */
export class ListCall extends CallOfMethod<ListPlan, IdItem> {
  readonly kind = 'read'
  readonly items: readonly IdItem[]
  #ids: IdList

  /** Throws when the ids cannot be told apart. */
  constructor(callee: Callee<ListPlan>, cache: CacheObject | undefined, args: readonly unknown[]) {
    super(callee, cache, args)
    this.#ids = this.#readIds()
    this.items = this.#ids.names.map((name) => ({ name, key: UNMADE, lateTags: undefined }))
  }

  override isSkipped(): boolean {
    const { plan, target } = this.callee
    return !!plan.list.when && !plan.list.when(target, this.args)
  }

  protected keyItems(): void {
    const { plan, target } = this.callee
    for (const item of this.items) {
      item.key = this.keyNow(item)
      item.lateTags = lateTagsOf(plan, this.cache as CacheObject, target, this.argumentsFor(item))
    }
  }

  override keyNow(item: IdItem): Key {
    return keyOfCall(this.callee, this.cache as CacheObject, this.argumentsFor(item), this.keying)
  }

  override isUnchanged(item: IdItem): boolean {
    return isStillKey(item.key, () => this.keyNow(item))
  }

  override restoreArguments(): void {
    super.restoreArguments()
    this.#ids = this.#readIds()
  }

  #readIds(): IdList {
    return new IdList(this.callee.plan, this.args, this.cache?.classes ?? new Classes())
  }

  argumentsFor({ name }: IdItem): readonly unknown[] {
    return this.#ids.argumentsFor([name])
  }

  run(items: readonly IdItem[], isAwaited?: () => boolean): Promise<unknown> {
    const args = this.#ids.argumentsFor(items.map(({ name }) => name))
    return this.cancellation.run((given) => this.start(given), args, isAwaited)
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
