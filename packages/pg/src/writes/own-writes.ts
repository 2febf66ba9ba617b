import { aroundTransaction, type Cache, type Integration } from '@wrap/cache'
import type { WrapError } from '@wrap/core'
import type { Definitions } from '../definitions/definitions.js'
import type { Detached } from '../detached.js'
import type { Links } from '../reads/links.js'
import type { Store } from '../store.js'
import { EVERYTHING } from '../tags.js'
import { type Change, Changes } from './changes.js'
import { type Receipts, receiptFor } from './receipts.js'

/** What a trigger tells a tracked client. */
interface Notice extends Change {
  server: string
  xid: string
  shape: string
}

/** A procedure can commit any number of times. The rest is left to the polls. */
const MOST_RECEIPTS = 16

export interface WriterParts {
  cache: Cache
  integration: Integration
  store: Store
  receipts: Receipts
  definitions: Definitions
  links: Links
  detached: Detached
}

/** What one connection has written and not yet invalidated. */
export class OwnWrites {
  readonly #changes = new Changes()
  readonly #receipts = new Set<string>()
  #hold: ReturnType<Integration['hold']> | undefined

  constructor(private readonly parts: WriterParts) {}

  /** Throws if the text is no trigger's. */
  hear(notice: string): void {
    const { server, xid, shape, subject, terms }: Notice = JSON.parse(notice)
    const tags = this.#changes.add({ subject, terms: this.parts.definitions.isKnownShape(shape) ? terms : null })
    this.#hold?.add(tags)
    this.parts.links.noteWrite(subject)
    if (this.#receipts.size < MOST_RECEIPTS) this.#receipts.add(receiptFor(server, xid))
  }

  /**
   * Keeps this process from being served what the writes change. Any of its calls may be part of their transaction.
   *
   * @param isAnything Whether there may be writes that no notice told of.
   */
  hold(isAnything: boolean): void {
    this.#hold ??= this.parts.integration.hold(this.#changes.tags)
    if (isAnything) this.#hold.add([EVERYTHING])
  }

  lift(): void {
    this.#hold?.lift()
  }

  /**
   * Never rejects: what fails is still in the log.
   *
   * @param isOver Whether the transaction is known to have ended. If not, its commit may be yet to come.
   */
  invalidate(isOver: boolean): Promise<unknown> {
    const { cache, integration, store, receipts, detached } = this.parts
    const { tags } = this.#changes
    return detached(async () => {
      if (!tags.length) return undefined
      // The end of a transaction does not wait for a store that hangs, and still stops this cache serving the tags.
      if (store.isFailing) return aroundTransaction(() => cache.invalidateTag(tags))
      const invalidation = store.invalidate(tags)
      if (isOver) receipts.leaveAfter(invalidation, [...this.#receipts])
      return invalidation.catch((error: WrapError) => integration.report(error))
    })
  }
}
