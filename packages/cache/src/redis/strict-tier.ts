import type { Backend, ClaimRequest, Nearby } from '../engine/backend.js'
import type { Key } from '../keys/key.js'
import type { Stored } from '../memory/stored.js'
import { Asking, RemoteReading } from '../remote/entry-reader.js'
import { JournalReader } from './journal-reader.js'
import { LeasedClaim } from './leased-claim.js'
import { LocalTier, type TierSettings } from './local-tier.js'
import type { RedisClaim } from './redis-claim.js'

/** A method that takes longer is worth a round trip for the lock, so that only one process runs it. */
const QUICK_LOAD = 25

/** A tier that reads the journal before it serves a copy. With a lease, one read does for the calls of that much time. */
export class StrictTier extends LocalTier {
  readonly nearby: Nearby | undefined
  readonly #journal: JournalReader
  readonly #isLeased: boolean

  constructor(settings: TierSettings) {
    super(settings)
    const { memory } = this
    const journal = new JournalReader(this, settings.ttl, settings.lease)
    this.#journal = journal
    this.#isLeased = settings.lease > 0
    if (!this.#isLeased) return
    this.nearby = {
      peek: (key, alias) => (journal.holdsLease() ? memory.peek(key, alias) : undefined),
      peekAlias: (method, argument) => (journal.holdsLease() ? memory.peekAlias(method, argument) : undefined),
    }
  }

  override read(keys: readonly Key[]): Promise<RemoteReading[]> {
    const copies = keys.map((key) => this.memory.peek(key))
    return copies.some(Boolean) ? this.#readWithCopies(keys, copies) : super.read(keys)
  }

  override claim(request: ClaimRequest, readings: readonly RemoteReading[]): ReturnType<Backend['claim']> {
    // The call has no use for such a copy, which would hide the entry that it stores.
    for (const { key, entry } of readings) if (entry) this.memory.entries.delete(key)

    const position = this.#journal.leasedPosition()
    const isQuick = (request.usualLoadTime ?? Infinity) < QUICK_LOAD
    // With hash slots a key's token is destroyed before the journal names it, so there it must be in hand first.
    if (!position || !isQuick || request.invalidates || this.masters.hasSlots) return super.claim(request, readings)
    return new LeasedClaim(this, request, readings).startBesideMethod(position)
  }

  override async idle(): Promise<void> {
    await Promise.all([super.idle(), this.#journal.idle()])
  }

  override createClaim(request: ClaimRequest, readings: readonly RemoteReading[]): RedisClaim {
    return this.#isLeased && !request.invalidates
      ? new LeasedClaim(this, request, readings)
      : super.createClaim(request, readings)
  }

  protected isLive(): boolean {
    return this.#journal.isLive()
  }

  protected async mayServe(): Promise<boolean> {
    return (await this.#journal.catchUp()) === 'caught up'
  }

  async #readWithCopies(keys: readonly Key[], copies: readonly (Stored | undefined)[]): Promise<RemoteReading[]> {
    const asking = new Asking()
    const absent = keys.filter((_, place) => !copies[place])
    const fetching = absent.length ? super.read(absent) : undefined
    const news = await this.#journal.catchUp()
    const isServed = copies.map((copy) => news === 'caught up' && !!copy && this.memory.canServe(copy))
    // One timeout is all that a call is to suffer.
    const dropped = news === 'timed out' ? [] : keys.filter((_, place) => copies[place] && !isServed[place])
    const fetchedLater = (dropped.length ? await super.read(dropped) : []).values()
    const fetched = (fetching ? await fetching : []).values()

    return keys.map((key, place) => {
      const copy = copies[place]
      if (!isServed[place]) return (copy ? fetchedLater : fetched).next().value ?? new RemoteReading(key, asking)
      const reading = new RemoteReading(key, asking)
      reading.entry = copy
      reading.tokens = copy?.basis.tokens
      return reading
    })
  }
}
