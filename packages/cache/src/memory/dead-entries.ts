import type { Remains } from '../engine/backend.js'
import { ForgetfulMap } from '../keys/forgetful-map.js'
import { type Key, sameItems, slotOf } from '../keys/key.js'
import { sizeOfEntry } from './size.js'
import type { Stored } from './stored.js'
import { isValid } from './token-table.js'

const MOST_WEIGHT = 250_000

/** An entry without its result. */
type DeadEntry = Pick<Stored, 'key' | 'freshUntil' | 'basis' | 'tokens'>

/** Remembers the latest entries that were dropped as invalidated or expired, so that `explain` can say what became of them. */
export class DeadEntries {
  readonly #bySlot = new ForgetfulMap<DeadEntry>(MOST_WEIGHT, ({ key, tokens }) => sizeOfEntry(key, tokens))

  /** Hears of each entry that leaves, while it still holds its tokens. */
  noteLeaving({ key, freshUntil, keptUntil, basis, tokens }: Stored): void {
    const isDead = !tokens.every(isValid) || keptUntil <= Date.now()
    if (isDead) this.#bySlot.set(slotOf(key), { key, freshUntil, basis, tokens })
    // Or an earlier entry's end would be taken for this one's.
    else if (!this.#bySlot.isEmpty) this.#bySlot.delete(slotOf(key))
  }

  find(key: Key): DeadEntry | undefined {
    return this.#bySlot.get(slotOf(key))
  }
}

/** Gives nothing for an entry under other tags than the key's. */
export function remainsOf(entry: DeadEntry & Partial<Stored>, key: Key): Remains | undefined {
  if (!sameItems(entry.key.tags, key.tags)) return undefined
  return {
    snapshot: entry.snapshot,
    freshUntil: entry.freshUntil,
    discovered: entry.basis.discovered.names(),
    destroyed: entry.tokens.filter(({ wasInvalidated }) => wasInvalidated).map(({ name }) => name),
  }
}
