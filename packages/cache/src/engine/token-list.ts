/** What one list or several hold. Each of them has the first so many items. */
interface Items {
  readonly names: string[]
  readonly tokens: unknown[]
  /** Made when a name is first sought among many. */
  places?: Map<string, number>
}

/** So few are searched sooner than indexed. */
const FEW = 12

/**
 * Tokens by name, to which more can only be added. A list can carry on from another without copying it. Each level of a
 * recursion depends on all that is beneath it, and copies would take time and memory by the square of its depth.
 */
export class TokenList {
  size: number
  #items: Items

  /** The list takes both arrays for its own. */
  constructor(names: string[] = [], tokens: unknown[] = []) {
    this.size = names.length
    this.#items = { names, tokens }
  }

  /** A list that starts out equal to this one. Adding to either leaves the other as it is. */
  carryOn(): TokenList {
    const list = new TokenList()
    if (!this.size) return list
    list.#items = this.#items
    list.size = this.size
    return list
  }

  /** True only if this list has all of `other`, and that is known without comparing them. */
  carriesOn(other: TokenList): boolean {
    return other.#items === this.#items && other.size <= this.size
  }

  /** Says whether the name now has this token. If it had another, it was invalidated in between. */
  add(name: string, token: unknown): boolean {
    const place = this.placeOf(name)
    if (place >= 0) return this.tokenAt(place) === token
    const isThere = this.nameAt(this.size) === name && this.tokenAt(this.size) === token
    if (!isThere) {
      if (this.#items.names.length > this.size) this.#items = { names: this.names(), tokens: this.tokens() }
      this.#items.names.push(name)
      this.#items.tokens.push(token)
      this.#items.places?.set(name, this.size)
    }
    this.size++
    return true
  }

  /**
   * Gives -1 for a name that the list lacks.
   *
   * @param guess Spares the search, for names that tend to come in the list's order.
   */
  placeOf(name: string, guess = 0): number {
    const items = this.#items
    if (guess < this.size && items.names[guess] === name) return guess
    if (items.names.length > FEW) items.places ??= new Map(items.names.map((each, place) => [each, place]))
    const place = items.places ? (items.places.get(name) ?? -1) : items.names.indexOf(name)
    return place < this.size ? place : -1
  }

  has(name: string, guess?: number): boolean {
    return this.placeOf(name, guess) >= 0
  }

  get(name: string, guess?: number): unknown {
    const place = this.placeOf(name, guess)
    return place < 0 ? undefined : this.tokenAt(place)
  }

  nameAt(place: number): string {
    return this.#items.names[place] as string
  }

  tokenAt(place: number): unknown {
    return this.#items.tokens[place]
  }

  names(): string[] {
    return this.#items.names.slice(0, this.size)
  }

  tokens(): unknown[] {
    return this.#items.tokens.slice(0, this.size)
  }
}

/** Nothing may be added to it. */
export const NO_TOKENS: TokenList = /* @__PURE__ */ new TokenList()
