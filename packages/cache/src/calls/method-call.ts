import { type Method, WrapError } from '@wrap/core'
import type { CacheObject } from '../api/cache-object.js'
import { Cancellation } from '../engine/request/cancellation.js'
import { type Item, type LateTags, Request, type RequestKind, UNMADE } from '../engine/request/request.js'
import type { Alias } from '../engine/store.js'
import { isStillKey, type Key, NO_KEY } from '../keys/key.js'
import type { KeyReader } from '../keys/template.js'
import type { Ownership } from '../owners/ownership.js'
import type { Classes } from '../values/classes.js'
import { keep } from './kept-arguments.js'
import type { Plan } from './plan.js'

/** A method as one object has it. */
export interface Callee<Kind extends Plan = Plan> {
  readonly plan: Kind
  readonly target: object | undefined
  /** Bound to the object. */
  readonly method: Method
  /** Absent where the entries are no object's own. */
  readonly ownership?: Ownership | undefined
}

/** What the calls of single methods, list methods and writes have in common: an object, and arguments. */
export abstract class CallOfMethod<Kind extends Plan = Plan, Each extends Item = Item> extends Request<Each> {
  /** Without any, its arguments can neither change nor hold a signal. */
  protected hasObjects = false
  #wasSkipped = false
  #asTheyWere: (() => readonly unknown[]) | undefined

  constructor(
    protected readonly callee: Callee<Kind>,
    protected readonly cache: CacheObject | undefined,
    protected args: readonly unknown[],
  ) {
    super(callee.plan.policy, cache)
    for (const argument of args) this.hasObjects ||= typeof argument === 'object' && argument !== null
  }

  override isSkipped(): boolean {
    const { plan, target } = this.callee
    return !!plan.when && !plan.when(target, this.args)
  }

  makeKeys(isSkipped: boolean): void {
    const cache = this.cache as CacheObject
    const { plan, target, ownership } = this.callee
    this.#wasSkipped = isSkipped
    this.owner = isSkipped ? undefined : ownership?.in(cache)
    this.mayChange = plan.readsMore || this.hasObjects || cache.hasKeySpecifier
    for (const item of this.items) {
      const args = this.argumentsFor(item)
      item.key = this.#keyOf(args)
      if (plan.tags.readsResult) item.lateTags = lateTagsOf(plan, cache, target, args)
    }
  }

  /** Those of a call for just this item. */
  argumentsFor(_item: Each): readonly unknown[] {
    return this.args
  }

  override keyNow(item: Each): Key {
    return this.#keyOf(this.argumentsFor(item))
  }

  override isUnchanged(item: Each): boolean {
    // An alias is a string or a number, which cannot change.
    return !!item.alias || isStillKey(item.key, () => this.keyNow(item))
  }

  override keepArguments(): void {
    if (!this.hasObjects) return
    this.#asTheyWere ??= keep(this.args)
    this.cancellation ??= new Cancellation(this.args)
  }

  override restoreArguments(): void {
    this.args = this.#asTheyWere?.() ?? this.args
  }

  run(_items: readonly Each[], isAwaited?: () => boolean, args = this.args): Promise<unknown> {
    if (this.hasObjects) this.cancellation ??= new Cancellation(this.args)
    return this.cancellation?.run((given) => this.begin(given), args, isAwaited) ?? this.begin(args)
  }

  /** Rejects, and never throws. */
  protected begin(args: readonly unknown[], method: Method = this.callee.method): Promise<unknown> {
    const { plan } = this.callee
    if (this.owner?.isUnchanged() === false) return this.owner.startAsItWas(() => runMethod(plan, method, args))
    return runMethod(plan, method, args)
  }

  /** For a plan that has a key. Throws when the call cannot be keyed. */
  #keyOf(args: readonly unknown[]): Key {
    const { owner, callee } = this
    const { plan, target } = callee
    const cache = this.cache as CacheObject
    const made = this.#wasSkipped ? undefined : (plan.key as KeyReader)(target, args, cache.classes, 'entry')
    const tags = plan.tags.ofCall(target, args, cache.classes)
    if (!made) return { text: textIfAny(plan, cache.classes, target, args), variant: 'skipped', tags }
    if (owner?.tag) tags.push(owner.tag)
    return cache.keyOf(made.text, owner ? owner.variantFrom(made.variant) : made.variant, tags, plan.policy)
  }
}

/** One call of a method that has one key. It is its own one item. */
export class MethodCall extends CallOfMethod implements Item {
  readonly items: readonly Item[] = [this]
  readonly kind: RequestKind = 'read'
  key = UNMADE
  lateTags: LateTags | undefined

  constructor(
    callee: Callee,
    protected override readonly cache: CacheObject,
    args: readonly unknown[],
    readonly alias?: Alias,
  ) {
    super(callee, cache, args)
  }
}

/** Rejects, and never throws. */
export function runMethod({ site }: Plan, method: Method, args: readonly unknown[]): Promise<unknown> {
  try {
    const result = method(...args)
    if (typeof result?.then === 'function') return Promise.resolve(result)
    throw new WrapError(
      'NOT_ASYNC',
      `${site.label}: a cached method must return a promise, but this one returned ${typeof result}. Make it async, or use @Memo from @wrap/memo.`,
    )
  } catch (error) {
    return Promise.reject(error)
  }
}

const sharedReaders = /* @__PURE__ */ new WeakMap<Plan, WeakMap<CacheObject, LateTags>>()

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

/**
 * Reads a call's tags from its result. Where the result is all that they are made of, every call gets
 * the same function, so that an entry need be held against it only once.
 */
function lateTagsOf(plan: Plan, cache: CacheObject, target: unknown, args: readonly unknown[]): LateTags {
  const isShared = !plan.tags.readsCallWithResult
  const known = isShared && sharedReaders.get(plan)?.get(cache)
  if (known) return known
  const ofResult = plan.tags.ofResult(isShared ? undefined : target, isShared ? [] : args, cache.classes)
  const read = plan.policy.list
    ? (item: unknown) => (item === undefined || item === null ? [] : ofResult(item))
    : ofResult
  if (!isShared) return read
  const shared = Object.assign(read, { passed: new WeakSet<object>() })
  sharedReaders.set(plan, (sharedReaders.get(plan) ?? new WeakMap()).set(cache, shared))
  return shared
}
