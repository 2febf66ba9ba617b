import { WrapError, warn } from '@wrap/core'
import { type Key, namesOfKey } from '../../keys/key.js'
import { LIMITS } from '../../limits.js'
import { type Basis, joined, namesOf } from '../basis.js'
import type { Policy } from '../policy.js'
import type { Claim, ClaimRequest, MaybePromise, Since } from '../store.js'

/** The whole cache and the entry's own key do not count towards the limit. */
const UNCOUNTED = 2

export function checkDependencyCount(count: number): void {
  if (count <= LIMITS.dependencies) return
  throw new WrapError(
    'TOO_MANY_DEPENDENCIES',
    `the entry depends on more than ${LIMITS.dependencies} keys and tags. Give it a few broad tags in their place, with inherit: false if they come from cached calls.`,
  )
}

/** The cache that users know. */
export interface Host {
  readonly hasKeySpecifier: boolean
}

/** How long a result is good for. */
export interface Freshness {
  /** By `Date.now()`. */
  readonly freshUntil: number
  /** Whether it was past its `ttl` when it was served, or is built on a result that was. */
  readonly isStale: boolean
}

/** What one run of a method has come to depend on. In a list, each id of the run depends on all of it. */
export class Dependencies implements Freshness {
  /** False once the result may rest on something that `basis` does not speak for. */
  isSound = true
  /** When the first of the results that it was given ends, and whether any of them was stale. */
  freshUntil = Infinity
  isStale = false
  /** False once the method has settled. */
  isOpen = true
  /** The items of the cached calls that the method has made, and that have not yet ended. */
  unfinished: Set<readonly { readonly key: Key }[]> | undefined
  /** What it has asked of the store. All is known once that has settled. */
  asking: Promise<void> | undefined
  /** These four are the method's own words, by `currentLoad`. */
  snapshots: Set<object> | undefined
  ownTags: Set<string> | undefined
  whyNotStored: string | undefined
  notes: Set<string> | undefined
  /** Whether it has any, or has asked for some. */
  hasAny = false
  #parts: Set<Basis> | undefined
  #joined: Basis | undefined

  /** A check by `verify` has no claim. */
  constructor(
    readonly cache: Host,
    readonly policy: Policy,
    readonly claimRequest?: ClaimRequest,
    readonly claim?: Claim,
  ) {}

  /** Absent if there are none. It is the same object until one is added. */
  get basis(): Basis | undefined {
    if (this.#parts && this.#joined?.parts.length !== this.#parts.size) this.#joined = joined([...this.#parts])
    return this.#joined
  }

  /**
   * Takes the very basis of a cached call. Any token or position that was read later might postdate an invalidation.
   *
   * @param basis Absent when nothing can vouch for the call's result.
   */
  inherit(basis: Basis | undefined, freshness?: Freshness): void {
    if (freshness) {
      this.freshUntil = Math.min(this.freshUntil, freshness.freshUntil)
      this.isStale ||= freshness.isStale
    }
    this.hasAny = true
    if (basis) this.#parts = (this.#parts ?? new Set()).add(basis)
    else this.isSound = false
  }

  /** Keeps the result from being stored, and says why. */
  refuse(problem: unknown): void {
    this.isSound = false
    warn(this.policy.source, problem, 'The result was not stored.')
  }

  /** Throws for too many. */
  addTags(tags: readonly string[]): MaybePromise<void> {
    this.ownTags ??= new Set()
    const names: string[] = []
    for (const tag of tags) {
      if (this.ownTags.has(tag)) continue
      checkDependencyCount(this.ownTags.size + 1)
      this.ownTags.add(tag)
      names.push(`tag:${tag}`)
    }
    // An earlier call may still be asking for the same tag.
    return (names.length ? this.standOn(names) : undefined) ?? this.asking
  }

  /** Depends on names from now on, or from an earlier time. Never rejects. */
  standOn(names: readonly string[], since?: Since): MaybePromise<void> {
    if (!this.claim || !this.isSound) return
    const bases = this.claim.standOn([names], since)
    return bases instanceof Promise
      ? this.#waitFor(bases.then(([basis]) => this.inherit(basis)))
      : this.inherit(bases[0])
  }

  /** Keeps the result from being stored, unless a check that runs beside the method passes. */
  require(check: Promise<boolean>): void {
    this.#waitFor(
      (this.claim?.limit?.(check) ?? check).then((hasPassed) => {
        this.isSound &&= hasPassed
      }),
    )
  }

  /** Throws if a key's entry would have too many, with `more`. */
  checkCount(key: Key, more: readonly string[]): void {
    const { basis } = this
    const fits = (): boolean => key.tags.length + (basis?.size ?? 0) + more.length <= LIMITS.dependencies
    if (fits()) return
    const names = basis ? namesOf(basis) : new Set<string>()
    if (basis) basis.size = names.size
    if (!fits()) checkDependencyCount(new Set([...namesOfKey(key), ...names, ...more]).size - UNCOUNTED)
  }

  #waitFor(work: Promise<void>): Promise<void> {
    const earlier = this.asking
    this.hasAny = true
    this.asking = earlier ? work.then(() => earlier) : work
    return this.asking
  }
}
