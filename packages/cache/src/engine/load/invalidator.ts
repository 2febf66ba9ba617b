import type { WrapError } from '@wrap/core'
import { type Invalidation, namesOfInvalidation } from '../../keys/key.js'
import type { Changes } from '../context/changes.js'
import { noteInvalidating } from '../context/frames.js'
import { postpone, type Send } from '../context/writes.js'
import type { Events } from '../events.js'
import type { Source } from '../policy.js'
import type { Request } from '../request/request.js'
import type { Invalidates, Store, WhenToWait } from '../store.js'

/** Carries out invalidations, or leaves them to the end of a transaction, and reports how they went. */
export class Invalidator {
  /** Each hears of all that is sent from now on. */
  readonly watchers = new Set<Changes>()
  readonly #transactions = { label: 'aroundTransaction' }
  readonly #afterTransaction: Send = (invalidation) => this.sendOrReport(invalidation, this.#transactions)

  constructor(
    private readonly store: Store,
    private readonly events: Events,
  ) {}

  /**
   * For a caller who asked for it, and hears of a failure by the rejection.
   *
   * @param through The claim of a load whose entries the invalidation is to spare.
   * @returns Whether it was confirmed, which in a transaction it is not yet.
   */
  sendOrThrow(invalidation: Invalidation, through?: Invalidates): Promise<boolean> {
    noteInvalidating()
    return this.#send(invalidation, 'always', through)
  }

  /** The same for a method that has run. A failure is reported and not thrown: the method's outcome stands. */
  async sendOrReport(invalidation: Invalidation, source: Source, through?: Invalidates): Promise<boolean> {
    try {
      return await this.#send(invalidation, 'unless it hangs', through)
    } catch (error) {
      this.events.failed(error as WrapError, source)
      return false
    }
  }

  /** Whichever of the two a request needs once its method has run. */
  afterRun({ kind, policy }: Request, invalidation: Invalidation, through?: Invalidates): Promise<boolean> {
    return kind === 'set'
      ? this.sendOrThrow(invalidation, through)
      : this.sendOrReport(invalidation, policy.source, through)
  }

  async #send(invalidation: Invalidation, whenToWait: WhenToWait, through: Invalidates = this.store): Promise<boolean> {
    if (postpone(this.#afterTransaction, invalidation)) return false
    for (const watcher of this.watchers) watcher.add(invalidation)
    await through.invalidate(namesOfInvalidation(invalidation), whenToWait)
    this.events.invalidated(invalidation)
    return true
  }
}
