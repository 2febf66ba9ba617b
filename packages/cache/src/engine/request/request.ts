import { WrapError } from '@wrap/core'
import { type Invalidation, isStillKey, type Key, NO_KEY } from '../../keys/key.js'
import type { ResultReader } from '../../keys/text-list.js'
import { isAnyContextOpen } from '../../scheduling/async-context.js'
import { chunksOf } from '../../scheduling/background.js'
import type { Basis } from '../basis.js'
import type { Changes, PlacedHold } from '../context/changes.js'
import { OuterLoads } from '../context/outer-loads.js'
import { changesAround } from '../context/writes.js'
import type { Policy } from '../policy.js'
import type { Alias } from '../store.js'
import type { Cancellation } from './cancellation.js'

/** Gives the tags that are known only from a result. Throws when they cannot be made. */
export interface LateTags extends ResultReader {
  /** Present when they are the same for every call: the bases of the entries that are known to have theirs. */
  readonly passed?: WeakSet<object>
}

/** One entry that a request wants. Its fields are set by `makeKeys`. */
export interface Item {
  key: Key
  lateTags: LateTags | undefined
  readonly alias?: Alias | undefined
}

export const UNMADE: Key = { text: NO_KEY, variant: '', tags: [] }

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
  /** For one that has changed. */
  startAsItWas<Result>(method: () => Result): Result
  /**
   * Whether a load that has its claim may store under its variant. Gives nothing if it may. Never rejects.
   *
   * @param basis That of one of its keys.
   */
  confirm(basis: Basis): Promise<boolean> | undefined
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
  /** False if it is certainly in no load, write or transaction. */
  readonly mayBeInContext = isAnyContextOpen()
  /** The loads that the call was made in. Whatever serves the call must hand them a basis. */
  readonly outerLoads: OuterLoads | undefined
  /** What the writes around the call have changed, and not yet invalidated. */
  readonly changes = this.mayBeInContext ? changesAround() : undefined
  /** What to invalidate if the method really runs. With no result, it gives what is known from the arguments. */
  invalidation: ((result?: unknown) => Invalidation | undefined) | undefined
  /** For a `set`: what this cache has invalidated since it was given its value. */
  readonly sinceValue: Changes | undefined
  /** Absent until the call waits or runs, and if it has no arguments to find a signal in. */
  cancellation: Cancellation | undefined
  // `makeKeys` sets these two.
  owner: Owner | undefined
  /** Whether its keys, or a put's input, are made of anything that the caller could change after the call. */
  mayChange = false
  // The engine sets these three.
  /** Those that counted when the call began. */
  holds: readonly PlacedHold[] | undefined
  /** The moment at which it entered the loop. */
  start = 0
  /** Set once the caller's code, or the method, has had the chance to change the arguments. */
  hasWaited = false

  constructor(
    readonly policy: Policy,
    cache: object | undefined,
  ) {
    this.outerLoads = this.mayBeInContext ? OuterLoads.around(cache) : undefined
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
    return this.policy.list ? chunksOf(parts, this.policy.list.maxBatch) : [parts]
  }
}

// A caller may reuse an object for its next call while this one waits for the store, or while its method runs.

/** For a method that starts later than its call. Says whether it can be given what it was called with. */
export function regainArguments(request: Request, items: readonly Item[]): boolean {
  if (!request.mayChange) return true
  const areUnchanged = (): boolean => items.every((item) => request.isUnchanged(item))
  // All that a write is given matters, and of a read only what its key is made of.
  if (request.kind === 'read' && areUnchanged()) return true
  request.restoreArguments()
  return areUnchanged()
}

export function changedArguments({ policy }: Request): WrapError {
  return new WrapError(
    'KEY_CHANGED',
    `${policy.source.label}: an argument changed before the method could start, so it did not run. Await the call before you change that, or pass a copy.`,
  )
}

/**
 * Call it when a method has reached its first `await`. What has changed by then is the method's own doing, and what
 * changes later may be anybody's. The result says whether nothing has.
 */
export function watchArguments(request: Request, items: readonly Item[]): (place: number) => boolean {
  const keys = items.map((item) => keyIfAny(request, item))
  return (place) => {
    const [item, key] = [items[place] as Item, keys[place]]
    return (!!key && isStillKey(key, () => request.keyNow(item))) || request.isUnchanged(item)
  }
}

function keyIfAny(request: Request, item: Item): Key | undefined {
  try {
    return request.keyNow(item)
  } catch {
    return undefined
  }
}
