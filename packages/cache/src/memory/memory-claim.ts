import type { WrapError } from '@wrap/core'
import type { Claim, ClaimRequest, Entry, Write } from '../engine/backend.js'
import { type Tokens, tokensOf } from '../engine/basis.js'
import { tokensOfKey } from '../keys/key.js'
import type { Token, TokenTable } from './token-table.js'

/** What the claims of one memory backend work on. */
interface Memory {
  readonly tokens: TokenTable
  keep(entry: Entry, tokens: readonly Token[], lifetime: number): boolean | WrapError
  destroy(name: string): void
}

/** The tokens that one load holds in this process. */
export class MemoryClaim implements Claim {
  readonly tokens: (readonly Token[])[]
  #discovered: Token[] | undefined
  readonly #journalPosition: number | undefined

  constructor(
    private readonly memory: Memory,
    private readonly request: ClaimRequest,
  ) {
    const table = memory.tokens
    this.tokens = request.keys.map((key) => tokensOfKey(key).map((name) => table.hold(name)))
    this.#journalPosition = request.needsJournal ? table.journal.open() : undefined
  }

  hold(token: Token): void {
    token.holders++
    this.#discovered ??= []
    this.#discovered.push(token)
  }

  obtain(names: readonly string[]): Token[] {
    const tokens = names.map((name) => this.memory.tokens.hold(name))
    this.#discovered ??= []
    for (const token of tokens) this.#discovered.push(token)
    return tokens
  }

  confirm(names: readonly string[]): Tokens {
    const { journal } = this.memory.tokens
    return this.obtain(names).map((token) =>
      journal.mayHave(token.name, this.#journalPosition ?? -1) ? undefined : token,
    )
  }

  async invalidate(names: readonly string[]): Promise<void> {
    const { memory, request } = this
    // A token that is gone already was invalidated by somebody else, whose write may have been the later one.
    const isSpared = ({ name, valid }: Token): boolean => valid && !!request.invalidates?.has(name)
    const spared = new Set(this.tokens.flat().filter(isSpared))
    for (const name of names) memory.destroy(name)
    for (const [place, tokens] of this.tokens.entries())
      this.tokens[place] = tokens.map((token) => (spared.has(token) ? memory.tokens.hold(token.name) : token))
  }

  commit(writes: readonly Write[]): (boolean | WrapError)[] {
    return writes.map((write) => this.memory.keep(write, tokensOf(write.basis) as Token[], write.lifetime))
  }

  release(): void {
    const table = this.memory.tokens
    for (const tokens of this.tokens) table.letGo(tokens)
    if (this.#discovered) table.letGo(this.#discovered)
    if (this.#journalPosition !== undefined) table.journal.close()
  }
}
