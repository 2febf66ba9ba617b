import { WrapError } from '@wrap/core'
import type { Alias, Backend, Claim, ClaimRequest, Entry, Inspection, Nearby, Reading } from '../engine/backend.js'
import type { Tokens } from '../engine/basis.js'
import type { TokenList } from '../engine/token-list.js'
import { ALL, type Key, sameItems, tokensOfKey } from '../keys/key.js'
import type { Bounds } from './bounds.js'
import { DeadEntries, remainsOf } from './dead-entries.js'
import { Entries } from './entries.js'
import { MemoryClaim } from './memory-claim.js'
import { sizeOf, sizeOfEntry } from './size.js'
import type { Stored } from './stored.js'
import { Sweeper } from './sweeper.js'
import { isValid, type Token, TokenTable } from './token-table.js'

const NEVER = -1

/** Keeps entries in this process, the least recently used going first. */
export class MemoryBackend implements Backend, Nearby {
  readonly isInProcess = true
  readonly nearby: Nearby = this
  readonly entries: Entries<Stored>
  readonly tokens = new TokenTable()
  readonly #sweeper: Sweeper
  readonly #dead = new DeadEntries()
  readonly #records = new Map<string, { text: string; keptUntil: number }>()

  /** @param all The name of the token that every entry has. */
  constructor(
    bounds: Bounds,
    private readonly all = ALL,
  ) {
    this.entries = new Entries(bounds, (entry) => {
      this.#dead.noteLeaving(entry)
      this.tokens.letGo(entry.tokens)
    })
    this.#sweeper = new Sweeper(this.entries)
  }

  peek(key: Key, alias?: Alias): Stored | undefined {
    const entry = this.#find(key)
    if (!entry || !isFresh(entry)) return undefined
    if (alias) this.entries.addAlias(key, alias)
    return entry
  }

  peekAlias(method: object, argument: unknown): Stored | undefined {
    const entry = this.entries.getByAlias(method, argument)
    return entry && this.canServe(entry) ? entry : undefined
  }

  canServe(entry: Stored): boolean {
    return this.tokens.stillStands(entry) && isFresh(entry)
  }

  read(keys: readonly Key[]): Reading[] {
    return keys.map((key) => {
      const entry = this.#find(key)
      if (entry && Date.now() < entry.keptUntil) return { entry, tokens: entry.basis.tokens }
      return new Miss(this.tokens, key, !entry && !!this.entries.look(key))
    })
  }

  claim(request: ClaimRequest): Claim {
    return new MemoryClaim(this, request)
  }

  /** Stores an entry, unless one of the tokens that it is to live by is gone. */
  keep({ snapshot, freshUntil, basis }: Entry, tokens: readonly Token[], lifetime: number): boolean | WrapError {
    if (!tokens.every(isValid)) return false
    const { key } = basis
    const bytes = sizeOf(snapshot) + sizeOfEntry(key, tokens)
    if (bytes > this.entries.bounds.maxBytes)
      return new WrapError(
        'TOO_LARGE',
        "the result takes more than the cache's maxBytes. Raise that, or use a smaller part of it.",
      )

    const keptUntil = Date.now() + lifetime
    for (const token of tokens) token.holders++
    this.#sweeper.noteWrite(keptUntil)
    this.entries.set({ key, snapshot, freshUntil, basis, keptUntil, bytes, tokens, checkedAt: NEVER })
    return true
  }

  areCurrent(tokens: TokenList): boolean {
    return (tokens.tokens() as Token[]).every(isValid)
  }

  inspect(key: Key): Inspection {
    const entry = this.entries.look(key) ?? this.#dead.find(key)
    return { remains: entry && remainsOf(entry, key) }
  }

  readRecords(names: readonly string[]): (string | undefined)[] {
    return names.map((name) => {
      const record = this.#records.get(name)
      return record && Date.now() < record.keptUntil ? record.text : undefined
    })
  }

  writeRecord(name: string, text: string, lifetime: number): void {
    this.#records.set(name, { text, keptUntil: Date.now() + lifetime })
  }

  async invalidate(names: readonly string[]): Promise<void> {
    for (const name of names) this.destroy(name)
  }

  destroy(name: string): void {
    if (!this.tokens.destroy(name)) return
    if (name === this.all) this.entries.deleteWhere(() => true)
    else this.#sweeper.noteInvalidation()
  }

  close(): Promise<void> {
    return this.invalidate([this.all])
  }

  #find(key: Key): Stored | undefined {
    const entry = this.entries.get(key)
    if (!entry) return undefined
    if (this.tokens.stillStands(entry)) return sameItems(entry.key.tags, key.tags) ? entry : undefined
    this.entries.delete(key)
    return undefined
  }
}

class Miss implements Reading {
  constructor(
    private readonly table: TokenTable,
    private readonly key: Key,
    readonly mayHaveRival: boolean,
  ) {}

  /** Looked up on demand, since only a call that finds a load to join asks. */
  get tokens(): Tokens {
    return tokensOfKey(this.key).map((name) => this.table.get(name))
  }
}

/** A local tier keeps a copy for less long than its entry is fresh. */
function isFresh({ freshUntil, keptUntil }: Stored): boolean {
  return keptUntil === Infinity && freshUntil === Infinity ? true : Date.now() < Math.min(freshUntil, keptUntil)
}
