import type { Alias, Backend, Entry, Lease, Nearby, Reading } from '../engine/backend.js'
import { ALL, type Key, sameTags, tokensOfKey } from '../keys/key.js'
import type { Snapshot } from '../values/snapshot.js'
import { Entries } from './entries.js'

export const DEFAULT_MAX_SIZE = 10_000

/** In memory a token is an object, checked by reference. It lasts as long as an entry or a load holds it. */
interface Token {
  readonly name: string
  valid: boolean
  holders: number
}

interface Stored extends Entry {
  readonly keptUntil: number
  readonly key: Key
  readonly tokens: readonly Token[]
}

/** Keeps entries in this process, the least recently used going first. */
export class MemoryBackend implements Backend, Nearby {
  readonly nearby: Nearby = this
  readonly #entries: Entries<Stored>
  readonly #tokens = new Map<string, Token>()
  readonly #rename: (name: string) => string

  /** @param rename Gives tokens the names by which `destroy` will hear of them. */
  constructor(maxSize: number, rename = (name: string): string => name) {
    this.#rename = rename
    this.#entries = new Entries(maxSize, ({ tokens }) => this.#letGo(tokens))
  }

  peek(key: Key, alias?: Alias): Snapshot | undefined {
    const entry = this.#find(key)
    if (!entry || !isFresh(entry)) return undefined
    if (alias) this.#entries.addAlias(key, alias)
    return entry.snapshot
  }

  peekAlias(method: object, argument: unknown): Stored | undefined {
    const entry = this.#entries.getByAlias(method, argument)
    return entry?.tokens.every(isValid) && isFresh(entry) ? entry : undefined
  }

  read(key: Key): Reading {
    const entry = this.#find(key)
    if (entry && Date.now() < entry.keptUntil) return { entry, tokens: entry.tokens }
    return { tokens: tokensOfKey(key).map((name) => this.#tokens.get(this.#rename(name))) }
  }

  /** Takes hold of a key's tokens as they are now. */
  claim(key: Key): { tokens: readonly Token[]; lease: Lease } {
    const names = tokensOfKey(key)
    const tokens = names.map((name) => this.#hold(this.#rename(name)))
    const lease: Lease = {
      invalidateOthers: async (invalidated) =>
        invalidated.filter((name) => {
          const index = names.indexOf(name)
          const token = tokens[index]
          if (!token?.valid) return true
          this.destroy(token.name)
          tokens[index] = this.#hold(token.name)
          return false
        }),
      write: async ({ snapshot, freshUntil }, lifetime) => {
        if (!tokens.every(isValid)) return
        for (const token of tokens) token.holders++
        this.#entries.set({ key, snapshot, freshUntil, keptUntil: Date.now() + lifetime, tokens })
      },
      release: () => this.#letGo(tokens),
    }
    return { tokens, lease }
  }

  async invalidate(names: readonly string[]): Promise<void> {
    for (const name of names) this.destroy(this.#rename(name))
  }

  destroy(name: string): void {
    const token = this.#tokens.get(name)
    if (!token) return
    token.valid = false
    this.#tokens.delete(name)
    if (name === this.#rename(ALL)) this.#entries.clear()
  }

  close(): Promise<void> {
    return this.invalidate([ALL])
  }

  #find(key: Key): Stored | undefined {
    const entry = this.#entries.get(key)
    if (!entry) return undefined
    if (!entry.tokens.every(isValid)) return void this.#entries.delete(key)
    return sameTags(entry.key, key) ? entry : undefined
  }

  #hold(name: string): Token {
    let token = this.#tokens.get(name)
    if (!token) {
      token = { name, valid: true, holders: 0 }
      this.#tokens.set(name, token)
    }
    token.holders++
    return token
  }

  #letGo(tokens: readonly Token[]): void {
    for (const token of tokens) if (--token.holders === 0 && token.valid) this.#tokens.delete(token.name)
  }
}

function isValid({ valid }: Token): boolean {
  return valid
}

function isFresh({ freshUntil }: Entry): boolean {
  return freshUntil === Infinity || Date.now() < freshUntil
}
