import type { Invalidation, Key } from '../keys/key.js'
import type { ResultReader } from '../keys/text-list.js'
import { chunksOf } from '../scheduling/chunks.js'
import type { Alias } from './backend.js'
import type { Cancellation } from './cancellation.js'
import type { PlacedHold } from './holds.js'
import type { OuterLoads } from './outer-loads.js'
import type { Policy } from './policy.js'
import { changesAround } from './writes.js'

/** Gives the tags that are known only from a result. Throws when they cannot be made. */
export interface LateTags extends ResultReader {
  /** Present when they are the same for every call: the bases of the entries that are known to have theirs. */
  readonly passed?: WeakSet<object>
}

/** One entry that a request wants. Its fields are set by `makeKeys`. */
export interface Item {
  readonly key: Key
  readonly lateTags: LateTags | undefined
  readonly alias?: Alias | undefined
}

/** The object whose entries a call has. */
export interface Owner {
  /** What it adds to the tags of each key. */
  readonly tag: string | undefined
  /** Adds its part to a key's variant. */
  variantFrom(start: string): string
  /** Says what keeps its entries from other objects, if anything does. */
  readonly note: string | undefined
  /** Whether the object still looks as it did at the call. */
  isUnchanged(): boolean
  /** Starts a method on the object as that was at the call. */
  start<Result>(method: () => Result): Result
  /** Whether a load may store under its variant, once the load has its tokens. Gives nothing if it may. Never rejects. */
  confirm(tokenOfTag: unknown): Promise<boolean> | undefined
}

/**
 * `read`: it may be served. `write`: it has no key, and only invalidates. `put`: it always runs, invalidates its own
 * key, and stores its result there. `set`: a put of a value from before the call, which rejects if it cannot invalidate.
 */
export type RequestKind = 'read' | 'write' | 'put' | 'set'

/** One call, as the engine sees it: the entries that it wants, and how to run its method for some of them. */
export abstract class Request<Each extends Item = Item> {
  /** One, or for a list one for each id. */
  abstract readonly items: readonly Each[]
  abstract readonly kind: RequestKind
  /** What the writes around the call have changed, and not yet invalidated. */
  readonly changes = changesAround()
  /** Those that counted when the call began. */
  holds: readonly PlacedHold[] | undefined
  /** What to invalidate if the method really runs. With no result, it gives what is known from the arguments. */
  invalidation: ((result?: unknown) => Invalidation | undefined) | undefined
  /** Set by `makeKeys`. */
  owner: Owner | undefined

  /** @param outerLoads Those that the call was made in. Whatever serves the call must hand them a basis. */
  constructor(
    readonly policy: Policy,
    readonly outerLoads: OuterLoads | undefined,
  ) {}

  /** Absent for a call that has no arguments to find a signal in. */
  get cancellation(): Cancellation | undefined {
    return undefined
  }

  /** Whether its `when` is false. Throws if that does. */
  isSkipped(): boolean {
    return false
  }

  /** Throws when the call cannot be keyed. */
  abstract makeKeys(isSkipped: boolean): void

  /** Whether a key still fits the arguments and the object, which their owner may have changed since the call. */
  isUnchanged(_item: Each): boolean {
    return true
  }

  /** Makes an item's key again. Throws if it cannot. */
  keyNow({ key }: Each): Key {
    return key
  }

  /** Whether the caller holds anything in the arguments that it could change. */
  get hasChangeableArguments(): boolean {
    return false
  }

  /** Call it before the caller can change the arguments, if the method has not started by then. */
  keepArguments(): void {}

  /** From now on the call has the arguments as they were kept, as far as they are plain data. */
  restoreArguments(): void {}

  /**
   * Runs the method once. Rejects, and never throws.
   *
   * @param isAwaited Given for a run that may go on after its caller has been served.
   */
  abstract run(items: readonly Each[], isAwaited?: () => boolean): Promise<unknown>

  /** Takes what `run` gave apart, into a value for each item. Throws if it cannot. */
  valuesOf(result: unknown, _items: readonly Each[]): unknown[] {
    return [result]
  }

  /** Puts the caller's result together, from a value for each of `items`. */
  resultOf(values: readonly unknown[]): unknown {
    return values[0]
  }

  /** Cuts some of its items into those of each run. */
  batchesOf<Part>(parts: readonly Part[]): (readonly Part[])[] {
    return chunksOf(parts, this.policy.list?.maxBatch ?? Infinity)
  }
}
