import type { CacheObject } from '../cache/cache-object.js'
import type { Alias } from '../engine/backend.js'
import type { Item, LateTags, RequestKind } from '../engine/request.js'
import { isStillKey, type Key } from '../keys/key.js'
import { keyOfCall, lateTagsOf } from './call-keys.js'
import { type Callee, CallOfMethod } from './call-of-method.js'

/** One call of a method that has one key. It is its own one item. */
export class MethodCall extends CallOfMethod implements Item {
  readonly items: readonly Item[] = [this]
  readonly kind: RequestKind = 'read'
  key!: Key
  lateTags: LateTags | undefined

  constructor(
    callee: Callee,
    protected override readonly cache: CacheObject,
    args: readonly unknown[],
    readonly alias?: Alias,
  ) {
    super(callee, cache, args)
  }

  override isSkipped(): boolean {
    const { plan, target } = this.callee
    return !!plan.when && !plan.when(target, this.args)
  }

  protected keyItems(): void {
    this.key = this.keyNow()
    this.lateTags = lateTagsOf(this.callee.plan, this.cache, this.callee.target, this.args)
  }

  override keyNow(): Key {
    return keyOfCall(this.callee, this.cache, this.args, this.keying)
  }

  override isUnchanged(): boolean {
    // An alias is a string or a number, which cannot change.
    return !!this.alias || isStillKey(this.key, () => this.keyNow())
  }

  run(_items: readonly Item[], isAwaited?: () => boolean): Promise<unknown> {
    return this.cancellation.run((args) => this.start(args), this.args, isAwaited)
  }
}
