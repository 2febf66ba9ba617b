import { ForgetfulMap } from '../keys/forgetful-map.js'
import { ownCopy } from '../values/own-copy.js'
import type { StoreKeys } from './store-keys.js'

const MOST_WEIGHT = 8_000_000
/** What a name and its store key cost besides their text. */
const OVERHEAD = 56

/** Tokens to read. Their store keys are kept too, since making those would be a large part of each hit. */
export interface Expected {
  readonly names: readonly string[]
  readonly tokenKeys: readonly string[]
}

/**
 * The names that each entry's last load discovered, as far as this process knows. With them, a read asks for all of an
 * entry's tokens at once, and a load claims them before it begins. They are a guess: a wrong or forgotten one costs a
 * round trip or a miss.
 */
export class ExpectedNames {
  readonly #bySlot = new ForgetfulMap<Expected>(MOST_WEIGHT, ({ names, tokenKeys }) =>
    names.reduce((sum, name, place) => sum + name.length + (tokenKeys[place] as string).length + OVERHEAD, 0),
  )

  constructor(private readonly keys: StoreKeys) {}

  get(slot: string): Expected | undefined {
    return this.#bySlot.isEmpty ? undefined : this.#bySlot.get(slot)
  }

  set(slot: string, names: readonly string[]): void {
    const known = this.get(slot)?.names ?? []
    if (known.length === names.length && known.every((name, place) => name === names[place])) return
    if (names.length) this.#bySlot.set(slot, { names, tokenKeys: names.map((name) => ownCopy(this.keys.token(name))) })
    else this.#bySlot.delete(slot)
  }
}
