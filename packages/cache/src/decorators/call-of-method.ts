import type { Method } from '@wrap/core'
import type { CacheObject } from '../cache/cache-object.js'
import { Cancellation } from '../engine/cancellation.js'
import { OuterLoads } from '../engine/outer-loads.js'
import { type Item, type Owner, Request } from '../engine/request.js'
import type { Ownership } from '../owners/ownership.js'
import { hasObjects, KeptArguments } from './kept-arguments.js'
import type { Plan } from './plan.js'
import { runMethod } from './run-method.js'

/** A method as one object has it. */
export interface Callee<Kind extends Plan = Plan> {
  readonly plan: Kind
  readonly target: object | undefined
  /** Bound to the object. */
  readonly method: Method
  /** Absent where the entries are no object's own. */
  readonly ownership?: Ownership | undefined
}

/** How a call's keys are made. */
export interface Keying {
  readonly isSkipped: boolean
  readonly owner: Owner | undefined
}

/** What the calls of single methods, list methods and writes have in common: an object, and arguments. */
export abstract class CallOfMethod<Kind extends Plan = Plan, Each extends Item = Item> extends Request<Each> {
  protected keying!: Keying
  #cancellation: Cancellation | undefined
  #kept: KeptArguments | undefined

  constructor(
    protected readonly callee: Callee<Kind>,
    protected readonly cache: CacheObject | undefined,
    protected args: readonly unknown[],
  ) {
    super(callee.plan.policy, OuterLoads.around(cache))
  }

  /** Made when it is first needed, which for a hit is never. */
  override get cancellation(): Cancellation {
    this.#cancellation ??= new Cancellation(this.args)
    return this.#cancellation
  }

  override get hasChangeableArguments(): boolean {
    return hasObjects(this.args)
  }

  makeKeys(isSkipped: boolean): void {
    this.owner = isSkipped ? undefined : this.callee.ownership?.in(this.cache as CacheObject)
    this.keying = { isSkipped, owner: this.owner }
    this.keyItems()
  }

  protected abstract keyItems(): void

  /** Rejects, and never throws. */
  protected start(args: readonly unknown[], method: Method = this.callee.method): Promise<unknown> {
    const { plan } = this.callee
    return this.owner ? this.owner.start(() => runMethod(plan, method, args)) : runMethod(plan, method, args)
  }

  override keepArguments(): void {
    if (hasObjects(this.args)) this.#kept ??= new KeptArguments(this.args)
  }

  override restoreArguments(): void {
    this.args = this.#kept?.restored() ?? this.args
  }
}
