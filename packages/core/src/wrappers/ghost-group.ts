import { WrapError } from '../errors/wrap-error.js'
import { classNameOf, type Key } from '../forwarding/properties.js'
import { isThenable } from '../is-thenable.js'
import { checkOptions } from '../options/check-options.js'

/** Members that one loader makes ready. */
export interface GhostGroup<Target> {
  /** The methods and properties that need the load. */
  members: readonly (keyof Target)[]
  /**
   * Loads what they need. It is given the real object. If it returns a promise, `async` methods wait for it.
   *
   * An async loader must use the object that it is given: through the ghost, it would wait for itself.
   */
  load: (target: Target) => unknown
  /** Tells that no load is needed, because something else has done it. */
  loaded?: ((target: Target) => boolean) | undefined
  /**
   * Also loads before a listed property is written, so that a later load cannot overwrite the new value.
   * @default false
   */
  loadOnWrite?: boolean | undefined
}

/** Runs one group's loader for one object, until it has succeeded once. */
export class GroupLoader<Target extends object> {
  readonly members: readonly Key[]
  readonly loadOnWrite: boolean
  readonly #target: Target
  readonly #group: GhostGroup<Target>
  #state: 'untried' | 'done' | 'failed' = 'untried'
  #pending: Promise<void> | undefined

  constructor(target: Target, group: GhostGroup<Target>) {
    checkGroup(target, group)
    this.members = group.members.map((key) => (typeof key === 'symbol' ? key : String(key)))
    this.loadOnWrite = group.loadOnWrite ?? false
    this.#target = target
    this.#group = group
  }

  /** Loads if need be. Returns a promise only while there is something to wait for. */
  load(): Promise<void> | undefined {
    // A load that is in flight or has failed goes before `loaded`, which may be true of a half-loaded object.
    if (this.#pending) return this.#pending
    if (this.#state === 'done' || (this.#state === 'untried' && this.#group.loaded?.(this.#target))) return undefined

    // Set first, so that a loader that reaches its own members through the ghost does not start over.
    this.#state = 'done'
    try {
      const outcome = this.#group.load(this.#target)
      if (outcome !== this.#target && isThenable(outcome)) {
        this.#pending = this.#settle(outcome)
        // A synchronous member may start the load and leave nobody waiting for it.
        this.#pending.catch(() => {})
      }
    } catch (error) {
      this.#state = 'failed'
      throw error
    }
    return this.#pending
  }

  async #settle(outcome: PromiseLike<unknown>): Promise<void> {
    try {
      await outcome
    } catch (error) {
      this.#state = 'failed'
      throw error
    } finally {
      this.#pending = undefined
    }
  }
}

function checkGroup<Target extends object>(target: Target, group: GhostGroup<Target>): void {
  const subject = `ghost(${classNameOf(target)})`
  checkOptions(subject, group, {
    members: ['a list of names', Array.isArray],
    load: 'function',
    loaded: 'function',
    loadOnWrite: 'boolean',
  })
  if (!group.members?.length || !group.load) {
    throw new WrapError('INVALID_OPTION', `${subject}: give each group at least one of members, and a load function.`)
  }
  for (const key of group.members) {
    if (key in target) continue
    throw new WrapError(
      'UNKNOWN_MEMBER',
      `${subject}: the object has no member ${String(key)}. Check the spelling. If the loader adds it, give it a first value.`,
    )
  }
}
