import type { Claim, ClaimRequest, Lifetimes, MaybePromise, WhenToWait, Write } from '../engine/backend.js'
import type { Tokens } from '../engine/basis.js'
import { isBeyond, tokensOfKey } from '../keys/key.js'
import type { RemoteReading } from './entry-reader.js'
import type { ExpectedNames } from './expected-names.js'
import { forDiscovered } from './token.js'

/** A token that a load wants before it begins, and what the read found under its name. */
export interface Need {
  readonly name: string
  /** A token, the leftover of an invalidation, or nothing. */
  readonly seen: unknown
  readonly lifetimes: Lifetimes
  readonly reading: RemoteReading
}

/** What a load holds in a store: the tokens that it had before its method ran. */
export abstract class RemoteClaim implements Claim {
  tokens: readonly (Tokens | undefined)[] = []
  /** By name: those of the keys, and those that the load is expected to discover. */
  protected readonly held = new Map<string, string>()

  constructor(
    private readonly expectedNames: ExpectedNames,
    protected readonly request: ClaimRequest,
    protected readonly readings: readonly RemoteReading[],
  ) {}

  abstract invalidate(names: readonly string[], whenToWait: WhenToWait): Promise<void>
  abstract commit(writes: readonly Write[]): MaybePromise<readonly boolean[]>
  /** Gets tokens from the store, and makes those that are missing. */
  protected abstract acquire(names: readonly string[]): Promise<Tokens>
  /**
   * The same after the data was read, when a token may postdate an invalidation that the method did not see. That is in
   * the journal before it destroys a token. So asked after the tokens, either the journal has it, or it will destroy them.
   */
  protected abstract acquireLate(names: readonly string[]): Promise<Tokens>

  obtain(names: readonly string[]): MaybePromise<Tokens> {
    return this.#heldOr(names, (others) => this.acquire(others))
  }

  confirm(names: readonly string[]): MaybePromise<Tokens> {
    return this.#heldOr(names, (others) => this.acquireLate(others))
  }

  expectNextTime(place: number, names: readonly string[]): void {
    const { key, slot } = this.readings[place] as RemoteReading
    this.expectedNames.set(slot, names.length ? [...new Set(names)].filter(isBeyond(key)) : names)
  }

  /** Each name once. A key that the store could not be asked for needs none. */
  protected needs(): Need[] {
    const { request } = this
    const needs = new Map<string, Need>()
    const ofDiscovered = forDiscovered(request)
    for (const reading of this.readings) {
      const { key, tokens, expected } = reading
      if (!tokens) continue
      tokensOfKey(key).forEach((name, place) => {
        if (needs.get(name)?.lifetimes !== request)
          needs.set(name, { name, seen: tokens[place], lifetimes: request, reading })
      })
      for (let place = 0; place < expected.size; place++) {
        const name = expected.nameAt(place)
        if (!needs.has(name) && !request.invalidates?.has(name))
          needs.set(name, { name, seen: expected.tokenAt(place), lifetimes: ofDiscovered, reading })
      }
    }
    return [...needs.values()]
  }

  /** Takes these for the tokens of some names, of which those without one are lost. Then each key gets its own. */
  protected holdAll(names: readonly string[], tokens: readonly (string | undefined)[]): void {
    names.forEach((name, place) => {
      const token = tokens[place]
      if (token) this.held.set(name, token)
      else this.held.delete(name)
    })
    this.tokens = this.readings.map(({ key, tokens: seen }) => {
      const held = seen && tokensOfKey(key).map((name) => this.held.get(name))
      return held?.includes(undefined) ? undefined : held
    })
  }

  /** The names of the keys' own tokens that the load invalidates, and so replaces. */
  protected ownAmong(names: readonly string[]): string[] {
    return names.filter((name) => this.request.invalidates?.has(name) && this.held.has(name))
  }

  #heldOr(names: readonly string[], acquire: (names: readonly string[]) => Promise<Tokens>): MaybePromise<Tokens> {
    const tokens: unknown[] = names.map((name) => this.held.get(name))
    if (!tokens.includes(undefined)) return tokens
    return acquire(names.filter((_, place) => !tokens[place])).then((acquired) => {
      const rest = acquired.values()
      return tokens.map((token) => token ?? rest.next().value)
    })
  }
}
