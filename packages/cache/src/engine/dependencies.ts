import { WrapError } from '@wrap/core'
import { type Key, keyToken, NO_KEY, tokensOfKey } from '../keys/key.js'
import { LIMITS } from '../limits.js'
import type { Claim, MaybePromise } from './backend.js'
import type { Basis, Tokens } from './basis.js'
import type { Policy } from './policy.js'
import { NO_TOKENS, TokenList } from './token-list.js'

/** The namespace and the entry's own key do not count towards the limit. */
const UNCOUNTED = 2
/** Nothing can invalidate it, so no entry need record it. */
const KEYLESS = /* @__PURE__ */ keyToken(NO_KEY)
/** A shorter list is copied: the entry that it is from would hold on to all that others add to it. */
const WORTH_CARRYING_ON = 100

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
export class Dependencies {
  tokens = NO_TOKENS
  /** False once the result may rest on something that these tokens do not speak for. */
  isSound = true
  /** When the first of the results that it was given ends, and whether any of them was stale. */
  freshUntil = Infinity
  isStale = false
  /** False once the method has settled. */
  isOpen = true
  /** The items of the cached calls that the method has made, and that have not yet ended. */
  unfinished: Set<readonly { readonly key: Key }[]> | undefined
  /** What `obtain` and `require` have asked of the store. */
  obtaining: Promise<void>[] | undefined
  /** These three are the method's own words, by `currentLoad`. */
  ownTags: string[] | undefined
  whyNotStored: string | undefined
  notes: Set<string> | undefined

  /**
   * @param cache The one that the load is for.
   * @param keys Those that the claim is for.
   * @param lifetime How long the load's entries, and any that inherit from them, will need the tokens.
   */
  constructor(
    readonly cache: Host,
    readonly policy: Policy,
    readonly keys: readonly Key[],
    readonly lifetime: number,
    private readonly claim: Claim | undefined,
  ) {}

  /**
   * Takes the very tokens that a cached call saw. Any that were read later might postdate an invalidation.
   *
   * @param basis Absent when nothing can vouch for the call's result.
   */
  inherit(basis: Basis | undefined, freshness?: Freshness): void {
    this.freshUntil = Math.min(this.freshUntil, freshness?.freshUntil ?? Infinity)
    this.isStale ||= !!freshness?.isStale
    if (!basis) {
      this.isSound = false
      return
    }
    if (basis.discovered.size && !this.tokens.carriesOn(basis.discovered)) this.#addList(basis.discovered)
    this.add(tokensOfKey(basis.key), basis.tokens)
  }

  /** Depends on names from now on. Never rejects. */
  obtain(names: readonly string[]): MaybePromise<void> {
    const lacking = names.filter((name) => !this.tokens.has(name))
    if (!lacking.length || !this.claim || !this.isSound) return
    const tokens = this.claim.obtain(lacking)
    if (!(tokens instanceof Promise)) return this.add(lacking, tokens)
    return this.#waitFor(tokens.then((obtained) => this.add(lacking, obtained)))
  }

  /** Keeps the result from being stored, unless a check that runs beside the method passes. */
  require(check: Promise<boolean> | undefined): void {
    if (!check) return
    this.#waitFor(
      (this.claim?.limit?.(check) ?? check).then((hasPassed) => {
        this.isSound &&= hasPassed
      }),
    )
  }

  #waitFor(work: Promise<void>): Promise<void> {
    this.obtaining ??= []
    this.obtaining.push(work)
    return work
  }

  add(names: readonly string[], tokens: Tokens): void {
    for (let place = 0; place < names.length; place++) this.#addOne(names[place] as string, tokens[place])
  }

  /** Throws if a key's entry would have too many, with `more`. */
  checkCount(key: Key, more: readonly string[]): void {
    if (key.tags.length + this.tokens.size + more.length <= LIMITS.dependencies) return
    checkDependencyCount(new Set([...tokensOfKey(key), ...this.tokens.names(), ...more]).size - UNCOUNTED)
  }

  #addList(list: TokenList): void {
    let fewer = list
    if (list.size >= Math.max(WORTH_CARRYING_ON, this.tokens.size)) {
      fewer = list.carriesOn(this.tokens) ? NO_TOKENS : this.tokens
      this.tokens = list.carryOn()
      if (this.claim?.hold) for (const token of list.tokens()) this.claim.hold(token)
    }
    for (let place = 0; place < fewer.size; place++) this.#addOne(fewer.nameAt(place), fewer.tokenAt(place))
  }

  #addOne(name: string, token: unknown): void {
    if (name === KEYLESS) return
    if (this.tokens === NO_TOKENS) this.tokens = new TokenList()
    const { size } = this.tokens
    const hasRoom = size <= LIMITS.dependencies + UNCOUNTED
    if (token === undefined || !hasRoom || !this.tokens.add(name, token)) this.isSound = false
    else if (this.tokens.size > size) this.claim?.hold?.(token)
  }
}
