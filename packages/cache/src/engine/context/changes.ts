import { type Invalidation, namesOfInvalidation } from '../../keys/key.js'
import { plainText } from '../../keys/key-text.js'

/** What is known of a write before its method runs. */
export interface WriteScope {
  readonly fromArguments: Invalidation | undefined
  /** Whether its result will name more. Until then, it may have changed anything. */
  readonly namesByResult: boolean
}

/** What a write or a transaction may have changed, and has not yet invalidated. Code in it must not be served that. */
export class Changes {
  readonly #names = new Set<string>()
  /** While above 0, anything may have changed. */
  #unnamed = 0

  add(invalidation: Invalidation | undefined): void {
    if (invalidation) for (const name of namesOfInvalidation(invalidation)) this.#names.add(name)
  }

  /** Returns a function to call once all that the write names has been added. */
  begin({ fromArguments, namesByResult }: WriteScope): () => void {
    this.add(fromArguments)
    if (namesByResult) this.#unnamed++
    return () => {
      if (namesByResult) this.#unnamed--
    }
  }

  addEverything(): void {
    this.#unnamed = Infinity
    this.#names.clear()
  }

  /** @param names Those of an entry, which always include the whole cache's. */
  touch(names: Iterable<string>): boolean {
    if (this.#unnamed > 0) return true
    if (this.#names.size) for (const name of names) if (this.#names.has(name)) return true
    return false
  }
}

export function touchAny(changes: readonly Changes[], names: Iterable<string>): boolean {
  return changes.some((each) => each.touch(names))
}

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
  readonly all = new Set<PlacedHold>()

  place(options: HoldOptions): Hold {
    const held = { ...options, changes: new Changes() }
    this.all.add(held)
    return {
      add: (tags) => held.changes.add({ keys: [], tags: tags.map((tag) => plainText(tag, 'hold: a tag')), all: false }),
      lift: () => void this.all.delete(held),
    }
  }

  /** Those that count for a call which starts now, if any do. */
  current(): readonly PlacedHold[] | undefined {
    const current = [...this.all].filter((held) => held.while?.() !== false)
    return current.length ? current : undefined
  }
}
