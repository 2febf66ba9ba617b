import type { Lifetimes, MaybePromise } from '../../engine/store.js'
import { ForgetfulMap } from '../../keys/maps.js'
import { nextMoment } from '../../scheduling/time.js'
import { repliesTo } from '../remote/queue.js'
import type { ReadAccess, RemoteReading } from '../remote/reader.js'
import type { StoreKeys } from '../remote/store-keys.js'
import type { Adapter } from './adapter.js'
import { type IfShort, idOf, isOutgrown, isProvisional, isToken, lifetimeFor, makeToken } from './tokens.js'

/** A token that a load wants before it begins, and what the read found under its name. */
export interface Need {
  readonly name: string
  /** A token, the leftover of an invalidation, or nothing. */
  readonly seen: unknown
  readonly lifetimes: Lifetimes
  readonly reading: RemoteReading
}

const MOST_REMEMBERED = 10_000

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
   * They are listed by store key, which unlike a name is never long.
   */
  readonly #made = new Map<string, Made>()

  constructor(
    private readonly adapter: Adapter,
    private readonly keys: StoreKeys,
    private readonly marks: Marks,
  ) {}

  /**
   * The token that was seen if it will do, and else a new one. It may not be had if another process is writing too.
   *
   * @param moment When it was seen.
   */
  async provide(
    { name, seen, lifetimes }: Omit<Need, 'reading'>,
    ifShort: IfShort,
    moment: number,
  ): Promise<string | undefined> {
    const outgrown = isToken(seen) && isOutgrown(seen, lifetimes, ifShort) ? seen : undefined
    if (isToken(seen) && !outgrown && (await this.marks.findUsable(seen))) return seen

    const key = this.keys.token(name)
    let made = this.#made.get(key)
    if (!made || made.moment < moment) made = this.#make(key, seen, lifetimeFor(name, lifetimes, outgrown))
    this.#remember(key, made)
    return made.token
  }

  /** Makes a token for a load that will invalidate it. */
  async provideUnmarked({ name, seen, lifetimes }: Need): Promise<string | undefined> {
    const lifetime = lifetimeFor(name, lifetimes)
    const token = makeToken(lifetime)
    return (await this.adapter.swap(this.keys.token(name), seen, token, lifetime)) === token ? token : undefined
  }

  /** Ends such a load's invalidation. Says whether the token was still there. If not, the invalidation is yet to be done. */
  async markIfInPlace(name: string, token: string, lifetimes: Lifetimes): Promise<boolean> {
    const key = this.keys.token(name)
    // Once a token is marked, a load that learns of its tag only from its result may store under it.
    if (this.keys.isOfTag(key)) await this.adapter.destroyJournal(this.keys.journal, [])
    const [[current]] = await Promise.all([
      this.adapter.getMany([key]),
      this.#mark(token, lifetimeFor(name, lifetimes)),
    ])
    return current === token
  }

  /** Forgets a write that got no answer, so that later loads do not wait on it. */
  abandon(name: string): void {
    const key = this.keys.token(name)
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
  async #write(key: string, seen: unknown, token: string, lifetime: number): Promise<string | undefined> {
    return this.marks.findUsable(await this.adapter.swap(key, seen, token, lifetime, () => this.#mark(token, lifetime)))
  }

  async #mark(token: string, lifetime: number): Promise<void> {
    await this.adapter.set(this.keys.settled(idOf(token)), 'settled', lifetime)
    this.marks.note(token)
  }

  /** With too many, forgets the half that was used longest ago. That can only cost a miss. */
  #remember(key: string, made: Made): void {
    this.#made.delete(key)
    this.#made.set(key, made)
    if (this.#made.size <= MOST_REMEMBERED) return
    for (const old of [...this.#made.keys()].slice(0, MOST_REMEMBERED / 2)) this.#made.delete(old)
  }
}

/** A new token's mark is a round trip behind it. Processes that gave up sooner would keep replacing each other's. */
const LOOKS = 3
/** A mark stays true for good. It is read again only so that a store which evicts sees it being used. */
const TIME_TO_REMEMBER = 10_000
const MOST_WEIGHT = 1_000_000

/** Knows which provisional tokens all loads may store under: those whose makers have left a mark in the store. */
export class Marks {
  /** By token id, when the mark was last seen. */
  readonly #seen = new ForgetfulMap<{ readonly at: number }>(MOST_WEIGHT)

  constructor(private readonly access: Pick<ReadAccess, 'keys' | 'fetch'>) {}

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
      const [mark] = await repliesTo(this.access.fetch([this.access.keys.settled(idOf(value))]))
      if (mark !== undefined) this.note(value)
    }
    return this.isUsable(value) ? value : undefined
  }

  note(token: string): void {
    this.#seen.set(idOf(token), { at: performance.now() })
  }
}
