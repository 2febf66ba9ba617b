import { type Basis, NONE, partsOf } from '../../../engine/basis.js'
import type { Alias, ClaimRequest, Entry, Inspection, Nearby, Shelf, Store, Write } from '../../../engine/store.js'
import type { Key } from '../../../keys/key.js'
import { nextMoment } from '../../../scheduling/time.js'
import type { Bounds, Stored } from '../../memory/entries.js'
import { MemoryStore } from '../../memory/memory-store.js'
import type { Destroyed } from '../../remote/invalidations.js'
import { RemoteReading } from '../../remote/reader.js'
import { fit, MARGIN } from '../../remote/store-keys.js'
import { lifeOfJournal } from '../link.js'
import { type RedisSettings, RedisStore } from '../redis-store.js'
import { JournalReader } from './journal-reader.js'

export interface TierSettings extends RedisSettings {
  readonly bounds: Bounds
  /** The longest that a copy is kept. */
  readonly ttl: number
}

/**
 * A store on Redis that keeps copies of fresh entries in the process, and reads the journal before it serves one. With a
 * lease, one read does for the calls of that much time. While this process owes an invalidation, it serves no copy.
 */
export class LocalTier extends RedisStore {
  readonly nearby: Nearby | undefined
  readonly shelf: Shelf = {
    position: () => this.link.position,
    find: (key) => (this.nearby && this.#holdsLease() ? this.#memory.peek(key) : this.#findAfterNews(key)),
    holds: (basis) => this.#memory.holds(basis),
    keep: (entry) => this.#keep(entry),
  }
  readonly #memory: MemoryStore
  readonly #journal: JournalReader
  readonly #ttl: number

  constructor(settings: TierSettings) {
    super(settings)
    const { bounds, ttl, lease, link } = settings
    const memory = new MemoryStore(bounds, fit)
    this.#memory = memory
    this.#journal = new JournalReader(link, memory, lifeOfJournal({ lifetime: ttl, loadTime: MARGIN }), lease)
    this.#ttl = ttl
    if (!lease) return
    this.nearby = {
      peek: (key, alias) => (this.#holdsLease() ? memory.peek(key, alias) : undefined),
      peekAlias: (method, argument) => (this.#holdsLease() ? memory.peekAlias(method, argument) : undefined),
    }
  }

  override read(keys: readonly Key[]): Promise<RemoteReading[]> {
    // Under a lease, the call has had any copy that it could use.
    if (this.invalidations.owesAny || (this.nearby && this.#holdsLease())) return this.#readAndCopy(keys)
    const copies = keys.map((key) => this.#memory.peek(key))
    return copies.some(Boolean) ? this.#readWithCopies(keys, copies) : this.#readAndCopy(keys)
  }

  override claim(request: ClaimRequest<RemoteReading>): ReturnType<Store['claim']> {
    // The call has no use for such a copy, which would hide the entry that it stores.
    for (const { key, reading } of request.misses) if (reading.entry) this.#drop(key)
    return super.claim(request)
  }

  override async holds(basis: Basis): Promise<boolean> {
    return (!!this.nearby && this.#holdsLease() && this.#memory.holds(basis)) || super.holds(basis)
  }

  /** A load's result is a copy at once. Redis gives a raw value back as JSON has it, and so must a copy. */
  keepCopy(write: Write): void {
    this.#drop(write.key)
    if (this.nearby && write.snapshot.form !== 'raw') this.#keep(write, write.alias)
  }

  /** A copy is served even if Redis has evicted the entry. */
  override async inspect(key: Key): Promise<Inspection> {
    const stored = await super.inspect(key)
    if ((stored.remains && !stored.remains.invalidated.length) || this.invalidations.owesAny) return stored
    const copy = (await this.#journal.catchUp()) === 'caught up' && this.#memory.entries.byKey.get(key)
    return copy && this.#memory.canServe(copy) ? { ...stored, remains: this.#memory.inspect(key).remains } : stored
  }

  override async close(): Promise<void> {
    await super.close()
    this.#memory.entries.deleteWhere(() => true)
  }

  /** Nobody waits for this process's own lease then. */
  protected override async retry(tokenKeys: readonly string[]): Promise<Destroyed> {
    const destroyed = await super.retry(tokenKeys)
    this.#journal.revokeLease()
    return destroyed
  }

  #drop(key: Key): void {
    const { entries } = this.#memory
    entries.delete(entries.byKey.get(key))
  }

  #holdsLease(): boolean {
    return this.#journal.holdsLease() && !this.invalidations.owesAny
  }

  async #findAfterNews(key: Key): Promise<Entry | undefined> {
    const mayServe = !this.invalidations.owesAny && this.#memory.peek(key)
    return mayServe && (await this.#journal.catchUp()) === 'caught up' ? this.#memory.peek(key) : undefined
  }

  async #readWithCopies(keys: readonly Key[], copies: readonly (Stored | undefined)[]): Promise<RemoteReading[]> {
    const when = { at: performance.now(), moment: nextMoment() }
    const fetching = copies.includes(undefined) ? this.#readAndCopy(keys.filter((_, place) => !copies[place])) : NONE
    const news = await this.#journal.catchUp()
    const dropped: Key[] = []
    const ofCopies = keys.map((key, place) => {
      const copy = copies[place]
      if (!copy) return undefined
      const reading = new RemoteReading(key, when)
      if (news === 'caught up' && this.#memory.canServe(copy)) reading.entry = copy
      // One timeout is all that a call is to suffer.
      else if (news !== 'timed out') return void dropped.push(key)
      reading.hasFailed = !reading.entry
      // For a call that turns out to have no use for the copy.
      reading.tokens = reading.entry && NONE
      return reading
    })
    if (!ofCopies.includes(undefined)) return ofCopies as RemoteReading[]
    const [fetched, fetchedLater] = await Promise.all([fetching, this.#readAndCopy(dropped)])
    const byKey = new Map([...fetched, ...fetchedLater].map((reading) => [reading.key, reading]))
    return keys.map((key, place) => ofCopies[place] ?? (byKey.get(key) as RemoteReading))
  }

  /** Tokens that are found in place show that nothing was invalidated up to any position from before the read. */
  async #readAndCopy(keys: readonly Key[]): Promise<RemoteReading[]> {
    const { position } = this.link
    const readings = await super.read(keys)
    for (const reading of readings) {
      if (!reading.entry) continue
      for (const part of partsOf(reading.entry.basis)) part.position = position
      if (this.#keep(reading.entry)) reading.isExclusive = false
      // That makes a journal.
      else if (!this.link.position) void this.#journal.catchUp()
    }
    return readings
  }

  /** News that has overtaken a read or a load keeps its result out. */
  #keep(entry: Entry, alias?: Alias): boolean {
    const { position } = this.link
    if (!position) return false
    if (position.journal !== this.#memory.journal.position.journal) this.#journal.restart(position)
    const lifetime = Math.min(entry.freshUntil - Date.now(), this.#ttl)
    return lifetime > 0 && this.#memory.keep(entry, lifetime, alias) === true
  }
}
