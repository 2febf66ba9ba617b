import type { Entry, Inspection, MaybePromise } from '../engine/backend.js'
import { namesOf } from '../engine/basis.js'
import type { RecentInvalidations } from '../engine/recent-invalidations.js'
import { ALL, type Key } from '../keys/key.js'
import type { Bounds } from '../memory/bounds.js'
import { MemoryBackend } from '../memory/memory-backend.js'
import type { RemoteReading } from '../remote/entry-reader.js'
import { RedisBackend, type RedisSettings } from './redis-backend.js'

/** What a tier is told by its feed. */
export interface FeedListener {
  /** A token has been destroyed, or may have been. */
  changed(storeKey: string): void
  /** Any token may have changed without notice. */
  lost(): void
}

export interface TierSettings extends RedisSettings {
  readonly bounds: Bounds
  /** The longest that a copy is kept. */
  readonly ttl: number
}

/**
 * A backend on Redis that keeps copies of fresh entries in the process, for as long as it would hear of their
 * invalidation. A copy lives by tokens in the tier's memory, which go by the store keys of those in Redis.
 */
export abstract class LocalTier extends RedisBackend implements FeedListener {
  protected readonly memory: MemoryBackend
  /** All that the tier has heard lately. */
  readonly heard: RecentInvalidations
  readonly #ttl: number

  constructor(settings: TierSettings) {
    super(settings)
    this.memory = new MemoryBackend(settings.bounds, settings.keys.token(ALL))
    this.heard = this.memory.tokens.journal
    this.heard.open()
    this.#ttl = settings.ttl
  }

  /** Whether all invalidations from now on will be heard of. Asking sets about making it so. */
  protected abstract isLive(): boolean
  /** Whether it has heard enough to serve a call that starts now. */
  protected abstract mayServe(): MaybePromise<boolean>

  changed(storeKey: string): void {
    this.memory.destroy(storeKey)
  }

  lost(): void {
    this.memory.destroy(this.keys.token(ALL))
  }

  override async read(keys: readonly Key[]): Promise<RemoteReading[]> {
    if (!this.isLive()) return super.read(keys)
    const since = this.heard.position
    const latest = Date.now() + this.#ttl
    const readings = await super.read(keys)
    // The read may have been sent on to a master that was not known before.
    if (!this.isLive()) return readings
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
    const { memory, heard } = this
    const end = Math.min(freshUntil, latest)
    const tokenKeys = namesOf(basis).map((name) => this.keys.token(name))
    if (end <= Date.now() || tokenKeys.some((key) => heard.mayHave(key, since))) return false
    const tokens = tokenKeys.map((key) => memory.tokens.hold(key))
    const isKept = memory.keep({ snapshot, freshUntil: end, basis }, tokens, end - Date.now())
    memory.tokens.letGo(tokens)
    return isKept === true
  }

  /** A copy is served even if Redis has evicted the entry, or its invalidation is yet to be heard of. */
  override async inspect(key: Key): Promise<Inspection> {
    const stored = await super.inspect(key)
    if (stored.remains && !stored.remains.destroyed.length) return stored
    const copy = (await this.mayServe()) ? this.memory.inspect(key).remains : undefined
    if (!copy?.snapshot || copy.destroyed.length || Date.now() >= copy.freshUntil) return stored
    return { ...stored, remains: copy }
  }

  override async close(): Promise<void> {
    await Promise.all([super.close(), this.memory.close()])
  }

  /** Not sooner, since until then a read may bring the old entry back. The feed's news of it may come later still. */
  protected override afterDestroying(tokenKeys: readonly string[]): void {
    for (const key of tokenKeys) this.changed(key)
  }
}
