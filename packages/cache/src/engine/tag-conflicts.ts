import { WrapError, warn } from '@wrap/core'
import { ForgetfulMap } from '../keys/forgetful-map.js'
import { type Key, sameItems, slotOf } from '../keys/key.js'
import type { Source } from './policy.js'

const MOST_WEIGHT = 100_000

interface Writer {
  readonly source: Source
  readonly tags: readonly string[]
  /** The method whose entry this one replaced, if their tags differed. */
  readonly rival: Source | undefined
}

/** Notices two methods with one key and different tags. Neither is served the other's entry, so each replaces it. */
export class TagConflicts {
  readonly #lastWriters = new ForgetfulMap<Writer>(MOST_WEIGHT, ({ tags }) =>
    tags.reduce((sum, tag) => sum + tag.length, 0),
  )
  /** So that a pair gives one warning, and not one for each of the two. */
  readonly #named = new WeakSet<Source>()

  noteWrite(key: Key, source: Source): void {
    const slot = slotOf(key)
    const last = this.#lastWriters.get(slot)
    const differs = last && last.source !== source && !sameItems(last.tags, key.tags)
    if (differs && last.rival === source && !this.#named.has(source)) {
      this.#named.add(source).add(last.source)
      const problem = new WrapError(
        'RIVAL_TAGS',
        `it has the same key as ${last.source.label} but other tags, so each replaces the other's entry. Give both the same tags, or different keys.`,
      )
      warn(source, problem, 'Until then, they keep missing.')
    }
    this.#lastWriters.set(slot, { source, tags: key.tags, rival: differs ? last.source : undefined })
  }
}
