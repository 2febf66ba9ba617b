import type { Lifetimes } from '../engine/backend.js'
import { ForgetfulMap } from '../keys/forgetful-map.js'
import { ALL } from '../keys/key.js'
import type { StoreKeys } from '../remote/store-keys.js'
import { expiryOf, HOUR, idOf, isProvisional, lifetimeFor, MARGIN, MONTH, makeToken } from '../remote/token.js'
import { packRuns, packToken, unpack } from './envelope.js'
import type { Masters } from './masters.js'
import { Step } from './scripts.js'

const DAY = 24 * HOUR
const YEAR = 12 * MONTH
/** Stands in for no expiry, which would take `PERSIST`. */
const NO_END = 100 * YEAR
/** A token is given a new life when it has less than this share of that left, so that the next entries need not ask. */
const SHARE_TO_KEEP = 0.75
const MOST_WEIGHT = 2_000_000

/** Makes tokens on Redis, and sees to it that they outlast their entries. */
export class RedisTokens {
  /** For tokens that outlast the expiry in their text: until when, at least, by `Date.now()`. */
  readonly #lengthened = new ForgetfulMap<number>(MOST_WEIGHT)

  constructor(
    private readonly masters: Masters,
    private readonly keys: StoreKeys,
  ) {}

  /** Asks for a name's token, which is made if there is none. Loads that miss it at once share one candidate. */
  ask(name: string, lifetimes: Lifetimes): Step {
    const key = this.keys.token(name)
    const shared = this.masters.of(key).steps.find(key)
    if (shared) return shared
    const life = firstLifeOf(name, lifetimes)
    const token = packToken(makeToken(life, false))
    const record = name === ALL ? packRuns(token, this.masters.connection.restarts.runs) : token
    return this.masters.run(new Step('token', key, record, `${life}`), key)
  }

  /** The step by which a put ends a token that it holds, and makes the one that its entry will stand under. */
  replacement(name: string, token: string, lifetimes: Lifetimes): Step {
    const life = firstLifeOf(name, lifetimes)
    return new Step('replace', this.keys.token(name), packToken(makeToken(life, false)), `${idOf(token)} ${life}`)
  }

  /** Keeps a token from ending during a load. The entry's own time is added when it is written. */
  keepForLoad(name: string, token: string, lifetimes: Lifetimes, steps: Step[]): void {
    if (this.#endsWithin(token, 2 * lifetimes.loadTime))
      this.#lengthen(name, token, firstLifeOf(name, lifetimes), steps)
  }

  /** Keeps a token for as long as an entry under it. */
  keepForEntry(name: string, token: string, lifetimes: Lifetimes, steps: Step[]): void {
    if (this.#endsWithin(token, lifetimes.lifetime))
      this.#lengthen(name, token, Math.min(lifetimeFor(name, lifetimes), NO_END), steps)
  }

  /** With some to spare, for a load that inherits the token at the last moment. */
  #endsWithin(token: string, time: number): boolean {
    const needed = Date.now() + Math.min(time, NO_END / 2) + MARGIN / 2
    return expiryOf(token) < needed && (this.#lengthened.get(token) ?? 0) < needed
  }

  #lengthen(name: string, token: string, life: number, steps: Step[]): void {
    const least = Math.ceil(life * SHARE_TO_KEEP)
    const keys = [this.keys.token(name)]
    // Without its mark, nobody could store under a provisional token for the rest of its life.
    if (isProvisional(token)) keys.push(this.keys.settled(idOf(token)))
    // If this is lost, an entry ends early, and its next load has a new token.
    this.#lengthened.set(token, Date.now() + least)
    for (const key of keys) steps.push(this.masters.run(new Step('lengthen', key, `${least}`, `${life}`)))
  }
}

/** The token that a step has found or written, if any. */
export function tokenFrom({ isAnswered, reply, first }: Step): unknown {
  return isAnswered ? unpack(reply === 1 ? first : reply) : undefined
}

/** A token that is to last long starts short, since its load may store nothing. The commit gives it the rest. */
function firstLifeOf(name: string, lifetimes: Lifetimes): number {
  const full = lifetimeFor(name, lifetimes)
  if (name === ALL) return Math.min(full, 2 * YEAR)
  return full <= DAY ? full : Math.ceil(HOUR + 2 * lifetimes.loadTime)
}
