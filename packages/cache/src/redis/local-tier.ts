import type { Backend, ClaimRequest, Entry, Inspection, Nearby } from '../engine/backend.js'
import { namesOf } from '../engine/basis.js'
import type { RecentInvalidations } from '../engine/recent-invalidations.js'
import { ALL, type Key } from '../keys/key.js'
import type { Bounds } from '../memory/bounds.js'
import { MemoryBackend } from '../memory/memory-backend.js'
import type { Stored } from '../memory/stored.js'
import { Asking, RemoteReading } from '../remote/entry-reader.js'
import { JournalReader } from './journal-reader.js'
import { LeasedClaim } from './leased-claim.js'
import { RedisBackend, type RedisSettings } from './redis-backend.js'
import type { RedisClaim } from './redis-claim.js'

/** A method that takes longer is worth a round trip for the lock, so that only one process runs it. */
const QUICK_LOAD = 25

export interface TierSettings extends RedisSettings {
  readonly bounds: Bounds
  /** The longest that a copy is kept. */
  readonly ttl: number
}

/**
 * A backend on Redis that keeps copies of fresh entries in the process, and reads the journal before it serves one. With a
 * lease, one read does for the calls of that much time. A copy lives by tokens in the tier's memory, which go by the store
 * keys of those in Redis.
 */
export class LocalTier extends RedisBackend {
  readonly nearby: Nearby | undefined
  readonly #memory: MemoryBackend
  /** All that the tier has heard lately. */
  readonly #heard: RecentInvalidations
  readonly #journal: JournalReader
  readonly #ttl: number

  constructor(settings: TierSettings) {
    super(settings)
    const memory = new MemoryBackend(settings.bounds, settings.keys.token(ALL))
    const journal = new JournalReader(this, settings.ttl, settings.lease)
    this.#memory = memory
    this.#journal = journal
    this.#heard = memory.tokens.journal
    this.#heard.open()
    this.#ttl = settings.ttl
    if (!settings.lease) return
    this.nearby = {
      peek: (key, alias) => (journal.holdsLease() ? memory.peek(key, alias) : undefined),
      peekAlias: (method, argument) => (journal.holdsLease() ? memory.peekAlias(method, argument) : undefined),
    }
  }

  changed(storeKey: string): void {
    this.#memory.destroy(storeKey)
  }

  lost(): void {
    this.#memory.destroy(this.keys.token(ALL))
  }

  override read(keys: readonly Key[]): Promise<RemoteReading[]> {
    const copies = keys.map((key) => this.#memory.peek(key))
    return copies.some(Boolean) ? this.#readWithCopies(keys, copies) : this.#readAndCopy(keys)
  }

  override claim(request: ClaimRequest, readings: readonly RemoteReading[]): ReturnType<Backend['claim']> {
    // The call has no use for such a copy, which would hide the entry that it stores.
    for (const { key, entry } of readings) if (entry) this.#memory.entries.delete(key)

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
    return this.nearby && !request.invalidates
      ? new LeasedClaim(this, request, readings)
      : super.createClaim(request, readings)
  }

  async #readWithCopies(keys: readonly Key[], copies: readonly (Stored | undefined)[]): Promise<RemoteReading[]> {
    const asking = new Asking()
    const absent = keys.filter((_, place) => !copies[place])
    const fetching = absent.length ? this.#readAndCopy(absent) : undefined
    const news = await this.#journal.catchUp()
    const isServed = copies.map((copy) => news === 'caught up' && !!copy && this.#memory.canServe(copy))
    // One timeout is all that a call is to suffer.
    const dropped = news === 'timed out' ? [] : keys.filter((_, place) => copies[place] && !isServed[place])
    const fetchedLater = (dropped.length ? await this.#readAndCopy(dropped) : []).values()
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

  async #readAndCopy(keys: readonly Key[]): Promise<RemoteReading[]> {
    if (!this.#journal.isLive()) return super.read(keys)
    const since = this.#heard.position
    const latest = Date.now() + this.#ttl
    const readings = await super.read(keys)
    // The read may have been sent on to a master that was not known before.
    if (!this.#journal.isLive()) return readings
    for (const reading of readings) {
      if (reading.entry && this.keepCopy(reading.entry, since, latest)) reading.exclusive = false
      reading.heardUpTo = since
    }
    return readings
  }

  /**
   * News that overtakes a read or a load must keep its result out.
   *
   * @param since Where `heard` stood before that began.
   */
  keepCopy({ snapshot, freshUntil, basis }: Entry, since: number, latest = Date.now() + this.#ttl): boolean {
    const [memory, heard] = [this.#memory, this.#heard]
    const end = Math.min(freshUntil, latest)
    const tokenKeys = namesOf(basis).map((name) => this.keys.token(name))
    if (end <= Date.now() || tokenKeys.some((key) => heard.mayHave(key, since))) return false
    const tokens = tokenKeys.map((key) => memory.tokens.hold(key))
    const isKept = memory.keep({ snapshot, freshUntil, basis }, tokens, end - Date.now())
    memory.tokens.letGo(tokens)
    return isKept === true
  }

  /** A copy is served even if Redis has evicted the entry. */
  override async inspect(key: Key): Promise<Inspection> {
    const stored = await super.inspect(key)
    if (stored.remains && !stored.remains.destroyed.length) return stored
    const copy = (await this.#journal.catchUp()) === 'caught up' && this.#memory.entries.look(key)
    return copy && this.#memory.canServe(copy) ? { ...stored, remains: this.#memory.inspect(key).remains } : stored
  }

  override async close(): Promise<void> {
    await Promise.all([super.close(), this.#memory.close()])
  }

  /** Not sooner, since until then a read may bring the old entry back. The journal's news of it may come later still. */
  protected override afterDestroying(tokenKeys: readonly string[]): void {
    for (const key of tokenKeys) this.changed(key)
  }
}
