import { type Method, WrapError } from '@wrap/core'
import type { Alias } from '../backend/backend.js'
import type { Batches } from '../calls/batches.js'
import type { Call, Run } from '../calls/call.js'
import { Cancellation } from '../calls/cancellation.js'
import { traceLoad } from '../calls/tracing.js'
import type { Engine } from '../engine/engine.js'
import type { BypassReason } from '../events/event-types.js'
import type { KeyReader } from '../keys/compile-key.js'
import { isStillKey, type Key, NO_KEY } from '../keys/key.js'
import { type OuterLoads, reportUnkeyed } from '../nesting/outer-loads.js'
import type { Policy } from '../policy/policy.js'
import type { Turnstile } from '../scheduling/turnstile.js'
import { invalidationOf } from './invalidation-of.js'
import { lateTagsOf } from './late-tags.js'
import { warnIfLazyQuery } from './lazy-query.js'
import type { Plan } from './plan.js'

/** One call of a cached method, as the engine sees it. */
export class MethodCall implements Call {
  readonly policy: Policy
  readonly invalidation: Call['invalidation']
  /** Set once `prepare` has returned true. */
  key!: Key
  lateTags: Call['lateTags']
  /** Set by `prepare` if the call is neither to be served nor stored. */
  bypass: BypassReason | undefined
  looksLikePut = false
  callerLeft: Call['callerLeft']
  loadReason: Call['loadReason']
  /** These two are set for one id of a list. */
  batches: Batches | undefined
  turnstile: Turnstile | undefined
  #cancellation: Cancellation | undefined

  constructor(
    private readonly plan: Plan,
    private readonly engine: Engine,
    private readonly target: unknown,
    private readonly method: Method,
    private readonly args: readonly unknown[],
    readonly outerLoads: OuterLoads | undefined,
    readonly alias?: Alias,
  ) {
    this.policy = plan.policy
    this.invalidation = plan.invalidates && invalidationOf(plan, engine, target, args)
  }

  /** Made when it is first needed, which for a hit is never. */
  get cancellation(): Cancellation {
    this.#cancellation ??= new Cancellation(this.args)
    return this.#cancellation
  }

  set cancellation(ofList: Cancellation) {
    this.#cancellation = ofList
  }

  /** Works out the key and the tags, and says whether the engine has any use for them. Warns if they cannot be made. */
  prepare(): boolean {
    const { plan, engine, target, args, outerLoads } = this
    this.bypass = engine.reasonToBypass(this.policy)
    if (this.bypass) {
      if (plan.key) outerLoads?.inherit(undefined)
      return false
    }
    try {
      if (plan.when && !plan.when(target, args)) this.bypass = 'when'
      // A load depends even on a call that skips the cache.
      if (!plan.key || (this.bypass && !outerLoads)) return false
      this.key = this.#readKey()
      this.lateTags = lateTagsOf(plan, engine, target, args)
      if (this.invalidation && !plan.isPut) this.looksLikePut = this.#writesOwnKey()
      return true
    } catch (problem) {
      this.bypass = 'unkeyable'
      reportUnkeyed(plan.site, problem, outerLoads)
      return false
    }
  }

  isUnchanged(): boolean {
    // An alias is a string or a number, which cannot change.
    return !!this.alias || isStillKey(this.key, () => this.#readKey())
  }

  run(): Promise<unknown> {
    const { plan, method, args } = this
    return this.batches ? runMethod(plan, method, args) : runFor([this], this.cancellation, plan, method, args)
  }

  reread(): Run {
    return new MethodCall(this.plan, this.engine, this.target, this.method, this.args, undefined)
  }

  #readKey(): Key {
    const { plan, engine, target, args } = this
    if (!this.bypass) return keyOfCall(plan, engine, target, args)
    return { text: this.#textIfAny(), variant: 'skipped', tags: plan.tags.ofCall(target, args, engine.classes) }
  }

  /** A call that is given nothing to write, and invalidates tags too, is a rebuild. A hit is meant to skip that. */
  #writesOwnKey(): boolean {
    const { keys = [], tags = [] } = this.invalidation?.() ?? {}
    return keys.includes(this.key.text) && (this.args.length > 0 || !tags.length)
  }

  /**
   * `when` may be there to skip calls that cannot be keyed. Nothing can invalidate those by key, so they get none,
   * unless all that is lacking is a default that the method will fill in.
   */
  #textIfAny(): string {
    try {
      return this.plan.key?.(this.target, this.args, this.engine.classes, 'text').text ?? NO_KEY
    } catch (problem) {
      if (problem instanceof WrapError && problem.code === 'COMPUTED_DEFAULT') throw problem
      return NO_KEY
    }
  }
}

/** For a plan that has a key. Throws when the call cannot be keyed. */
export function keyOfCall(plan: Plan, engine: Engine, target: unknown, args: readonly unknown[]): Key {
  const { text, variant } = (plan.key as KeyReader)(target, args, engine.classes, 'entry')
  return engine.keyOf(text, variant, plan.tags.ofCall(target, args, engine.classes), plan.policy)
}

/** Runs a method for calls that may be served an old result meanwhile, or have been. Their caller's signal then ends with them. */
export function runFor(
  calls: readonly Call[],
  cancellation: Cancellation,
  plan: Plan,
  method: Method,
  args: readonly unknown[],
): Promise<unknown> {
  const isAwaited = (): boolean => !calls.length || calls.some(({ callerLeft }) => callerLeft !== 'served')
  const mayOutliveCall = plan.policy.staleIfSlow < Infinity || !isAwaited()
  const run = (given: readonly unknown[]): Promise<unknown> => traceLoad(calls, () => runMethod(plan, method, given))
  return cancellation.run(run, args, mayOutliveCall ? isAwaited : undefined)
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
