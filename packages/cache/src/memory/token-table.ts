import { TextMap } from '@wrap/core/internal'
import { RecentInvalidations } from '../engine/recent-invalidations.js'

/** In memory a token is an object, checked by reference. It lasts as long as an entry or a load holds it. */
export interface Token {
  readonly name: string
  valid: boolean
  /** Tells that end from the one that comes when its last holder lets go. */
  wasInvalidated: boolean
  holders: number
}

export function isValid({ valid }: Token): boolean {
  return valid
}

/** The tokens of one memory backend. */
export class TokenTable {
  readonly journal = new RecentInvalidations()
  readonly #byName = new TextMap<string, Token>()
  #invalidations = 0

  /** Asks the tokens only if any name has been invalidated since they were last found valid. */
  stillStands(entry: { readonly tokens: readonly Token[]; checkedAt: number }): boolean {
    if (entry.checkedAt !== this.#invalidations && entry.tokens.every(isValid)) entry.checkedAt = this.#invalidations
    return entry.checkedAt === this.#invalidations
  }

  get(name: string): Token | undefined {
    return this.#byName.get(name)
  }

  /** Takes hold of a name's token, which is made if there is none. */
  hold(name: string): Token {
    let token = this.#byName.get(name)
    if (!token) {
      token = { name, valid: true, wasInvalidated: false, holders: 0 }
      this.#byName.set(name, token)
    }
    token.holders++
    return token
  }

  letGo(tokens: readonly Token[]): void {
    for (const token of tokens) if (--token.holders === 0 && token.valid) this.#remove(token)
  }

  /** Says whether there was such a token. */
  destroy(name: string): boolean {
    this.#invalidations++
    this.journal.add(name)
    const token = this.#byName.get(name)
    if (!token) return false
    token.wasInvalidated = true
    this.#remove(token)
    return true
  }

  /** No invalidation could find the token from now on, so nothing may stand under it. */
  #remove(token: Token): void {
    token.valid = false
    this.#byName.delete(token.name)
  }
}
