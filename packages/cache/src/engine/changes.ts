import { type Invalidation, tokensOfInvalidation } from '../keys/key.js'

/** What is known of a write before its method runs. */
export interface WriteScope {
  readonly fromArguments: Invalidation | undefined
  /** Whether its result will name more. Until then, it may have changed anything. */
  readonly namesByResult: boolean
}

/** What a write or a transaction may have changed, and has not yet invalidated. Code in it must not be served that. */
export class Changes {
  readonly #names = new Set<string>()
  /** While above 0, anything may have changed. */
  #unnamed = 0

  add(invalidation: Invalidation | undefined): void {
    if (invalidation) for (const name of tokensOfInvalidation(invalidation)) this.#names.add(name)
  }

  /** Returns a function to call once all that the write names has been added. */
  begin({ fromArguments, namesByResult }: WriteScope): () => void {
    this.add(fromArguments)
    if (namesByResult) this.#unnamed++
    return () => {
      if (namesByResult) this.#unnamed--
    }
  }

  addEverything(): void {
    this.#unnamed = Infinity
    this.#names.clear()
  }

  /** @param names Those of an entry's tokens, which always include the whole cache's. */
  touch(names: readonly string[]): boolean {
    return this.#unnamed > 0 || (this.#names.size > 0 && names.some((name) => this.#names.has(name)))
  }
}

export function touchAny(changes: readonly Changes[], names: readonly string[]): boolean {
  return changes.some((each) => each.touch(names))
}
