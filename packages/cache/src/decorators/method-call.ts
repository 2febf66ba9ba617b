import type { Method } from '@wrap/core'
import type { CacheObject } from '../cache/cache-object.js'
import type { Alias } from '../engine/backend.js'
import { Cancellation } from '../engine/cancellation.js'
import type { WriteScope } from '../engine/changes.js'
import { OuterLoads } from '../engine/outer-loads.js'
import { type Item, type LateTags, Request, type RequestKind } from '../engine/request.js'
import { runAsWrite } from '../engine/writes.js'
import { isStillKey, type Key } from '../keys/key.js'
import { keyOfCall, lateTagsOf } from './call-keys.js'
import { invalidationOf } from './invalidation-of.js'
import type { Plan } from './plan.js'
import { runMethod } from './run-method.js'

/** One call of a cached method or a write. It is its own one item. */
export class MethodCall extends Request implements Item {
  readonly items: readonly Item[] = [this]
  readonly kind: RequestKind
  key!: Key
  lateTags: LateTags | undefined
  /** Present if the method invalidates. */
  scope: WriteScope | undefined
  #isSkipped = false
  #cancellation: Cancellation | undefined

  constructor(
    private readonly plan: Plan,
    private readonly cache: CacheObject,
    private readonly target: unknown,
    private readonly method: Method,
    private readonly args: readonly unknown[],
    readonly alias?: Alias,
  ) {
    super(plan.policy, OuterLoads.around(cache))
    this.kind = plan.isPut ? 'put' : plan.key ? 'read' : 'write'
    if (plan.invalidates) this.reread()
  }

  /** Made when it is first needed, which for a hit is never. */
  override get cancellation(): Cancellation {
    this.#cancellation ??= new Cancellation(this.args)
    return this.#cancellation
  }

  override isSkipped(): boolean {
    const { when } = this.plan
    return !!when && !when(this.target, this.args)
  }

  makeKeys(isSkipped: boolean): void {
    const { plan, cache, target, args, scope } = this
    this.#isSkipped = isSkipped
    this.key = keyOfCall(plan, cache, target, args, isSkipped)
    this.lateTags = lateTagsOf(plan, cache, target, args)
    if (!scope?.fromArguments || this.kind !== 'read') return
    // A call that is given nothing to write, and invalidates tags too, is a rebuild. A hit is meant to skip that.
    const { keys, tags } = scope.fromArguments
    this.looksLikePut = keys.includes(this.key.text) && (args.length > 0 || !tags.length)
  }

  isUnchanged(): boolean {
    const { plan, cache, target, args } = this
    // An alias is a string or a number, which cannot change.
    return !!this.alias || isStillKey(this.key, () => keyOfCall(plan, cache, target, args, this.#isSkipped))
  }

  override reread(): void {
    const { plan, cache, target, args } = this
    if (!plan.invalidates) return
    const { keys, tags } = plan.invalidates
    this.invalidation = invalidationOf(plan, cache, target, args)
    this.scope = { fromArguments: this.invalidation?.(), namesByResult: keys.readsResult || tags.readsResult }
  }

  run(_items: readonly Item[], isAwaited?: () => boolean): Promise<unknown> {
    const { plan, method, scope } = this
    const run = (args: readonly unknown[]): Promise<unknown> =>
      scope ? runAsWrite(scope, () => runMethod(plan, method, args)) : runMethod(plan, method, args)
    return this.cancellation.run(run, this.args, isAwaited)
  }
}
