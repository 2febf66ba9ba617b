import { type Basis, standsOf } from '../../engine/basis.js'
import type { ClaimRequest, Inspection, Store, WhenToWait } from '../../engine/store.js'
import type { Key } from '../../keys/key.js'
import type { Classes } from '../../values/classes.js'
import { storeError } from '../remote/health.js'
import type { Destroyed } from '../remote/invalidations.js'
import type { Job, KeyGroup } from '../remote/queue.js'
import type { RemoteReading } from '../remote/reader.js'
import { type ParsedRecord, parseKeyvRecord } from '../remote/record.js'
import { RemoteStore } from '../remote/remote-store.js'
import { Commits } from './commits.js'
import { CHARACTERS_TO_A_KEY } from './connection/masters.js'
import { type DestroyedOnRedis, Destroyer, Leases, type OwnInvalidation } from './destroyer.js'
import type { RedisLink } from './link.js'
import { stepOf } from './protocol/commands.js'
import { pack, parseRedisRecord, unpack } from './protocol/redis-record.js'
import { type RedisAccess, RedisClaim } from './redis-claim.js'
import { takeTurn } from './turns.js'

/** How much the latest entry counts in `weightOfEntry`. */
const SHARE_OF_LATEST = 0.25

export interface RedisSettings {
  readonly link: RedisLink
  readonly classes: Classes
  /** That of this cache's local tier, or 0. */
  readonly lease: number
}

/**
 * Keeps entries and their tokens on Redis, straight on node-redis. Going through Keyv would hide failures, ignore a
 * cluster's redirections and take longer.
 */
export class RedisStore extends RemoteStore implements RedisAccess {
  override readonly link: RedisLink
  readonly commits: Commits
  readonly #leases: Leases

  constructor({ link, classes, lease }: RedisSettings) {
    super(link.keys, classes, link.events)
    this.link = link
    this.commits = new Commits(link, this.expected)
    this.#leases = new Leases(lease)
  }

  protected fetch(groups: readonly KeyGroup[]): Job[] {
    const { masters } = this.link
    if (masters.sole) return masters.sole.reads.fetch(groups)
    return groups.flatMap((group) =>
      group.keys.flatMap((key) => masters.of(group.prefix + key).reads.fetch([{ ...group, keys: [key] }])),
    )
  }

  protected parse(record: unknown, of: RemoteReading): ParsedRecord | undefined {
    const text = record as string
    this.weightOfEntry += Math.round((1 + text.length / CHARACTERS_TO_A_KEY - this.weightOfEntry) * SHARE_OF_LATEST)
    return text[0] === '{' ? parseKeyvRecord(unpack(text), of.slot) : parseRedisRecord(text, of.expected)
  }

  override read(keys: readonly Key[]): Promise<RemoteReading[]> {
    const committing = this.commits.staged.size ? this.commits.underWayFor(keys) : undefined
    return committing ? committing.then(() => this.readEntries(keys)) : this.readEntries(keys)
  }

  claim(request: ClaimRequest<RemoteReading>): ReturnType<Store['claim']> {
    if (request.turn) return takeTurn(this, request)
    const claim = new RedisClaim(this, request)
    return claim.isReady ? claim : claim.prepare((name) => !!request.invalidates?.has(name))
  }

  async holds(basis: Basis): Promise<boolean> {
    const stands = standsOf(basis)
    if (!stands || this.invalidations.owedAmong(stands.keys())) return false
    const { losses } = this.link.restarts
    const passed = await Promise.all([this.areInPlace(stands), this.link.journalLacks(stands)])
    return !passed.includes(false) && this.link.restarts.losses === losses
  }

  async invalidate(names: readonly string[], whenToWait: WhenToWait): Promise<void> {
    await this.destroy(names, whenToWait)
  }

  async destroy(
    names: readonly string[],
    whenToWait: WhenToWait,
    ofPut?: OwnInvalidation,
  ): Promise<ReadonlyMap<string, string>> {
    let destroyed: DestroyedOnRedis | undefined
    await this.invalidations.invalidate(names, async (tokenKeys) => {
      destroyed = await new Destroyer(this.link, whenToWait, ofPut).destroy(tokenKeys)
      return destroyed
    })
    if (destroyed) await this.#leases.outwait(destroyed.lease)
    return destroyed?.replacements ?? new Map()
  }

  protected override unpack = unpack

  async writeRecord(name: string, text: string, lifetime: number): Promise<void> {
    const { masters } = this.link
    const step = masters.run(stepOf('set', [this.keys.record(name)], pack(text), lifetime), text.length)
    await step.done
    if (!step.isAnswered) throw storeError(step.failure)
  }

  override async inspect(key: Key): Promise<Inspection> {
    await this.commits.underWayFor([key])
    return super.inspect(key)
  }

  override async idle(): Promise<void> {
    await Promise.all([super.idle(), this.commits.idle()])
  }

  protected retry(tokenKeys: readonly string[]): Promise<Destroyed> {
    return new Destroyer(this.link, 'always').destroy(tokenKeys)
  }

  protected async shutDown(lastAttempt: () => Promise<void>): Promise<void> {
    const { masters } = this.link
    await Promise.all([this.commits.idle().then(() => masters.stop()), lastAttempt()])
    masters.connection.close()
  }
}
