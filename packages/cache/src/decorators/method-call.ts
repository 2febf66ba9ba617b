import { type Method, WrapError } from '@wrap/core'
import type { CacheObject } from '../cache/cache-object.js'
import type { Alias } from '../engine/backend.js'
import { Cancellation } from '../engine/cancellation.js'
import type { WriteScope } from '../engine/changes.js'
import { OuterLoads } from '../engine/outer-loads.js'
import { type Item, type LateTags, Request, type RequestKind } from '../engine/request.js'
import { runAsWrite } from '../engine/writes.js'
import type { KeyReader } from '../keys/compile-key.js'
import { isStillKey, type Key, NO_KEY } from '../keys/key.js'
import type { Classes } from '../values/classes.js'
import { invalidationOf } from './invalidation-of.js'
import { lateTagsOf } from './late-tags.js'
import { warnIfLazyQuery } from './lazy-query.js'
import type { Plan } from './plan.js'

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

/** For a plan that has a key. Throws when the call cannot be keyed. */
export function keyOfCall(
  plan: Plan,
  cache: CacheObject,
  target: unknown,
  args: readonly unknown[],
  isSkipped: boolean,
): Key {
  const { classes } = cache
  if (isSkipped)
    return {
      text: textIfAny(plan, classes, target, args),
      variant: 'skipped',
      tags: plan.tags.ofCall(target, args, classes),
    }
  const { text, variant } = (plan.key as KeyReader)(target, args, classes, 'entry')
  return cache.keyOf(text, variant, plan.tags.ofCall(target, args, classes), plan.policy)
}

/**
 * `when` may be there to skip calls that cannot be keyed. Nothing can invalidate those by key, so they get none, unless
 * all that is lacking is a default that the method will fill in.
 */
function textIfAny({ key }: Plan, classes: Classes, target: unknown, args: readonly unknown[]): string {
  try {
    return key?.(target, args, classes, 'text').text ?? NO_KEY
  } catch (problem) {
    if (problem instanceof WrapError && problem.code === 'COMPUTED_DEFAULT') throw problem
    return NO_KEY
  }
}

/** Rejects, and never throws. */
export function runMethod({ site, invalidates }: Plan, method: Method, args: readonly unknown[]): Promise<unknown> {
  try {
    const result = method(...args)
    if (typeof result?.then === 'function') {
      if (invalidates) warnIfLazyQuery(site, result)
      return Promise.resolve(result)
    }
    throw new WrapError(
      'NOT_ASYNC',
      `${site.label}: a cached method must return a promise, but this one returned ${typeof result}. Make it async, or use @Memo from @wrap/memo.`,
    )
  } catch (error) {
    return Promise.reject(error)
  }
}
