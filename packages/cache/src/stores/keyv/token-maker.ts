import type { Lifetimes, MaybePromise } from '../../engine/store.js'
import { ForgetfulMap } from '../../keys/maps.js'
import { nextMoment } from '../../scheduling/time.js'
import type { EntryReader } from '../remote/reader.js'
import type { Adapter } from './adapter.js'
import { type IfShort, idOf, isOutgrown, isProvisional, isToken, lifetimeFor, makeToken } from './tokens.js'

/** A token that a load wants before it begins, and what the read found under its name. */
export interface Need {
  readonly name: string
  /** A token, the leftover of an invalidation, or nothing. */
  readonly seen: unknown
  readonly lifetimes: Lifetimes
}

/** Gives nothing if no token could be had. Rejects if the store fails. */
export type MaybeToken = Promise<string | undefined>

/** A new token's mark is a round trip behind it. Processes that gave up sooner would keep replacing each other's. */
const LOOKS = 3
/** A mark stays true for good. It is read again only so that a store which evicts sees it being used. */
const TIME_TO_REMEMBER = 10_000
const MOST_WEIGHT = 1_000_000

interface Made {
  /** A promise only until it is known, since that keeps the context of the call which made it. */
  token: MaybePromise<string | undefined>
  /** When the store confirmed it. */
  moment: number
}

/**
 * Makes tokens on a Keyv. Each is provisional: nobody but its maker may store under it until the maker has left a mark.
 * That serves twice:
 *
 * - A client may repeat a write, which would bring back a token that was destroyed meanwhile, and the entries under it.
 *   So a new token is marked only once its write has been answered.
 * - A load that invalidates one of its own tokens, such as a put, cannot replace it afterwards in one atomic step, and
 *   might overwrite somebody else's invalidation. So it makes a token beforehand, and marks it at its end. If it is still
 *   there then, every other entry has been dead since the beginning, and no other invalidation came between.
 */
export class TokenMaker {
  /**
   * Loads that miss the same token at about the same time take one new token, or each would kill the others' entries.
   * They are listed by store key, which unlike a name is never long. Forgetting one can only cost a miss.
   */
  readonly #made = new ForgetfulMap<Made>(MOST_WEIGHT)
  /** By token id, when its mark was last seen. */
  readonly #marked = new ForgetfulMap<{ readonly at: number }>(MOST_WEIGHT)

  constructor(
    private readonly adapter: Adapter,
    private readonly store: EntryReader,
  ) {}

  /** Whether a value is a token that a load may store under, as far as that is known without asking the store. */
  isUsable(value: unknown): value is string {
    if (!isToken(value)) return false
    return (
      !isProvisional(value) || performance.now() - (this.#marked.get(idOf(value))?.at ?? -Infinity) < TIME_TO_REMEMBER
    )
  }

  /**
   * The token that was seen if it will do, and else a new one. It may not be had if another process is writing too.
   *
   * @param moment When it was seen.
   */
  async provide({ name, seen, lifetimes }: Need, ifShort: IfShort, moment: number): MaybeToken {
    const outgrown = isToken(seen) && isOutgrown(seen, lifetimes, ifShort) ? seen : undefined
    if (isToken(seen) && !outgrown && (await this.#findUsable(seen))) return seen

    const key = this.store.keys.token(name)
    let made = this.#made.get(key)
    if (!made || made.moment < moment) made = this.#make(key, seen, lifetimeFor(name, lifetimes, outgrown))
    this.#made.set(key, made)
    return made.token
  }

  /** Makes a token for a load that will invalidate it. */
  async provideUnmarked({ name, seen, lifetimes }: Need): MaybeToken {
    const lifetime = lifetimeFor(name, lifetimes)
    const token = makeToken(lifetime)
    return (await this.adapter.swap(this.store.keys.token(name), seen, token, lifetime)) === token ? token : undefined
  }

  /** Ends such a load's invalidation. Says whether the token was still there. If not, the invalidation is yet to be done. */
  async markIfInPlace(name: string, token: string, lifetimes: Lifetimes): Promise<boolean> {
    const key = this.store.keys.token(name)
    // Once a token is marked, a load that learns of its tag only from its result may store under it.
    if (this.store.keys.isOfTag(key)) await this.adapter.destroyJournal(this.store.keys.journal, [])
    const lifetime = lifetimeFor(name, lifetimes)
    const [[current]] = await Promise.all([this.adapter.getMany([key]), this.#mark(token, lifetime)])
    return current === token
  }

  /** Forgets a write that got no answer, so that later loads do not wait on it. */
  abandon(name: string): void {
    const key = this.store.keys.token(name)
    if (this.#made.get(key)?.moment === Infinity) this.#made.delete(key)
  }

  #make(key: string, seen: unknown, lifetime: number): Made {
    const writing = this.#write(key, seen, makeToken(lifetime), lifetime)
    const made: Made = { token: writing, moment: Infinity }
    writing.then(
      (token) => Object.assign(made, { token, moment: nextMoment() }),
      () => this.#made.delete(key),
    )
    return made
  }

  /** Gives the new token, or that of another process which was writing too. */
  async #write(key: string, seen: unknown, token: string, lifetime: number): MaybeToken {
    return this.#findUsable(await this.adapter.swap(key, seen, token, lifetime, () => this.#mark(token, lifetime)))
  }

  async #mark(token: string, lifetime: number): Promise<void> {
    await this.adapter.set(this.store.keys.settled(idOf(token)), 'settled', lifetime)
    this.#marked.set(idOf(token), { at: performance.now() })
  }

  /** As `isUsable`, but it asks for a mark if need be. */
  async #findUsable(value: unknown): MaybeToken {
    for (let look = 0; isToken(value) && !this.isUsable(value) && look < LOOKS; look++) {
      const [mark] = await this.store.get([this.store.keys.settled(idOf(value))])
      if (mark !== undefined) this.#marked.set(idOf(value), { at: performance.now() })
    }
    return this.isUsable(value) ? value : undefined
  }
}
