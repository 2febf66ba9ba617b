import { ForgetfulMap } from '../keys/forgetful-map.js'
import type { ReadAccess } from './entry-reader.js'
import { fetchOrThrow } from './inspect.js'
import { idOf, isProvisional, isToken } from './token.js'

/** A new token's mark is a round trip behind it. Processes that gave up sooner would keep replacing each other's. */
const LOOKS = 3
/** A mark stays true for good. It is read again only so that a store which evicts sees it being used. */
const TIME_TO_REMEMBER = 10_000
const MOST_WEIGHT = 1_000_000

/** Knows which provisional tokens all loads may store under: those whose makers have left a mark in the store. */
export class Marks {
  /** By token id, when the mark was last seen. */
  readonly #seen = new ForgetfulMap<{ readonly at: number }>(MOST_WEIGHT)

  constructor(private readonly access: Pick<ReadAccess, 'keys' | 'fetches'>) {}

  /** Whether a value is a token that a load may store under, as far as that is known without asking the store. */
  isUsable(value: unknown): value is string {
    if (!isToken(value)) return false
    if (!isProvisional(value)) return true
    const seen = this.#seen.get(idOf(value))
    return !!seen && performance.now() - seen.at < TIME_TO_REMEMBER
  }

  /** The same, by asking if need be. Rejects if the store fails. */
  async findUsable(value: unknown): Promise<string | undefined> {
    for (let look = 0; isToken(value) && !this.isUsable(value) && look < LOOKS; look++) {
      const [mark] = await fetchOrThrow(this.access, [this.access.keys.settled(idOf(value))])
      if (mark !== undefined) this.note(value)
    }
    return this.isUsable(value) ? value : undefined
  }

  note(token: string): void {
    this.#seen.set(idOf(token), { at: performance.now() })
  }
}
