import { type Basis, NONE, type Stand } from '../../engine/basis.js'
import type { ClaimRequest, Inspection, MaybePromise, Store, WhenToWait } from '../../engine/store.js'
import { type Key, namesOfKey, slotOf } from '../../keys/key.js'
import { storeError } from './health.js'
import { type Destroyed, Invalidations } from './invalidations.js'
import { EntryReader, type RemoteReading } from './reader.js'
import { changedAmong, snapshotOf } from './record.js'
import { fit, ID_LENGTH } from './store-keys.js'

/** What the stores on Redis and on a Keyv have in common besides their reads: records, and retries of invalidations. */
export abstract class RemoteStore extends EntryReader implements Store {
  readonly invalidations: Invalidations = new Invalidations(this.keys, (tokenKeys) => this.retry(tokenKeys))
  #closing: Promise<void> | undefined

  abstract claim(request: ClaimRequest<RemoteReading>): ReturnType<Store['claim']>
  abstract holds(basis: Basis): MaybePromise<boolean>
  abstract invalidate(names: readonly string[], whenToWait: WhenToWait): Promise<void>
  abstract writeRecord(name: string, text: string, lifetime: number): Promise<void>
  /** Present where a record is not stored as it is. */
  protected unpack?(record: unknown): unknown
  /** Destroys tokens in the background. */
  protected abstract retry(tokenKeys: readonly string[]): Promise<Destroyed>
  /** Stops all but invalidations, which have their last attempt in `lastAttempt`. */
  protected abstract shutDown(lastAttempt: () => Promise<void>): Promise<void>

  read(keys: readonly Key[]): Promise<RemoteReading[]> {
    return this.readEntries(keys)
  }

  async readRecords(names: readonly string[]): Promise<(string | undefined)[]> {
    const storeKeys = names.map((name) => this.keys.record(name))
    const texts = (await this.get(storeKeys)).map((record) => (this.unpack ? this.unpack(record) : record))
    return texts.map((text) => (typeof text === 'string' ? text : undefined))
  }

  /** Reads a record under whatever tokens it was stored, and finds out which of those are gone. */
  async inspect(key: Key): Promise<Inspection> {
    const slot = fit(slotOf(key))
    const storeKey = this.keys.entryPrefix + slot
    const [record] = await this.get([storeKey])
    const parsed = record === undefined ? undefined : this.parse(record, { slot, expected: undefined })
    const own = namesOfKey(key)
    const snapshot = parsed?.ownIds.length === ID_LENGTH * own.length && snapshotOf(parsed, this.classes)
    if (!snapshot) return { storeKey }

    const names = [...own, ...(parsed.dependencies?.names ?? NONE)]
    const inPlace = await this.readTokens(names)
    if (!inPlace) throw storeError()
    const invalidated = changedAmong(names, inPlace, parsed.ownIds + parsed.dependencyIds) ?? NONE
    return { storeKey, remains: { snapshot, freshUntil: parsed.freshUntil, names: new Set(names), invalidated } }
  }

  /** Whether those of some names that stand on a token still have it, by a read that is sent after this call. */
  protected async areInPlace(stands: ReadonlyMap<string, Stand>): Promise<boolean> {
    const onTokens = [...stands].filter(([, { token }]) => token !== undefined)
    const found = await this.readTokens(onTokens.map(([name]) => name))
    return onTokens.every(([, { token }], place) => found?.[place] === token)
  }

  idle(): Promise<void> {
    return this.#closing ?? this.invalidations.catchUp()
  }

  close(): Promise<void> {
    this.#closing ??= this.shutDown(() => this.invalidations.close().catch((error) => this.events.failed(error)))
    return this.#closing
  }
}
