import { plainText } from '../keys/key-text.js'
import { Changes } from './changes.js'

export interface HoldOptions {
  /** Makes the hold count only for the calls that start while this is true. Each call asks, so keep it quick. */
  while?: (() => boolean) | undefined
  /** Lets `staleIfError` still serve such an entry once its method has failed. */
  exceptOnError?: boolean | undefined
}

/** Keeps this process from serving what depends on some tags. Unlike an invalidation, it leaves the entries as they are. */
export interface Hold {
  add(tags: readonly string[]): void
  lift(): void
}

/** A hold as a call sees it. */
export interface PlacedHold extends HoldOptions {
  readonly changes: Changes
}

/** The holds on one cache. */
export class Holds {
  readonly #all = new Set<PlacedHold>()

  place(options: HoldOptions): Hold {
    const held = { ...options, changes: new Changes() }
    this.#all.add(held)
    return {
      add: (tags) => held.changes.add({ keys: [], tags: tags.map((tag) => plainText(tag, 'hold: a tag')), all: false }),
      lift: () => void this.#all.delete(held),
    }
  }

  /** Those that count for a call which starts now, if any do. */
  current(): readonly PlacedHold[] | undefined {
    if (!this.#all.size) return undefined
    let current: PlacedHold[] | undefined
    for (const held of this.#all) {
      if (held.while?.() === false) continue
      current ??= []
      current.push(held)
    }
    return current
  }
}
