import type { Backend } from '../engine/backend.js'
import { OBJECTS_TAG, tagToken } from '../keys/key.js'

const LIFETIME = 24 * 60 * 60 * 1000
/** The store may lose the record, by eviction or a restart. */
const RENEWAL = 1000

/**
 * A record in the store, which says that some process has met two objects that differ and would share a kind of key.
 *
 * Entries that such objects share have its tag. A process writes the record and then invalidates the tag. A load gets the
 * tag's token and then reads the record. So each shared entry is either ended or not stored, and a hit reads no record.
 */
export class ApartMark {
  readonly tag: string
  /** Once it has been found, it holds for the life of the cache. */
  isFound = false
  readonly #name: string
  /** While the tag has this token, the record is known to be absent. */
  #absentUnder: unknown
  #writing: { readonly done: Promise<boolean>; readonly since: number } | undefined

  constructor(
    private readonly backend: Backend,
    kindOfKey: string,
  ) {
    this.tag = OBJECTS_TAG + kindOfKey
    this.#name = `apart:${kindOfKey}`
  }

  /** Whether a load under this token of the tag may store a shared entry. Gives nothing if that is known. Never rejects. */
  allowsSharing(token: unknown): Promise<boolean> | undefined {
    return token !== undefined && token === this.#absentUnder ? undefined : this.#read(token).catch(() => false)
  }

  /** Says whether the store has it. Never rejects. */
  write(): Promise<boolean> {
    if (!this.#writing || performance.now() - this.#writing.since > RENEWAL)
      this.#writing = { done: this.#writeNow(!this.#writing), since: performance.now() }
    return this.#writing.done
  }

  async #read(token: unknown): Promise<boolean> {
    const [record] = await this.backend.readRecords([this.#name])
    if (record === undefined) this.#absentUnder = token
    else this.isFound = true
    return record === undefined
  }

  async #writeNow(isFirst: boolean): Promise<boolean> {
    try {
      const [record] = isFirst ? [] : await this.backend.readRecords([this.#name])
      await this.backend.writeRecord(this.#name, '1', LIFETIME)
      if (record === undefined) await this.backend.invalidate([tagToken(this.tag)], 'unless it hangs')
      return true
    } catch {
      // The store has reported its failure, and the next load tries again.
      this.#writing = undefined
      return false
    }
  }
}
