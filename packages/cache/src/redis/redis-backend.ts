import type { Backend, ClaimRequest, WhenToWait } from '../engine/backend.js'
import type { Events } from '../engine/events.js'
import type { RemoteReading } from '../remote/entry-reader.js'
import { Fetch } from '../remote/fetches.js'
import type { Destroyed } from '../remote/invalidations.js'
import { RemoteBackend } from '../remote/remote-backend.js'
import { storeError } from '../remote/store-error.js'
import type { StoreKeys } from '../remote/store-keys.js'
import type { Classes } from '../values/classes.js'
import type { Connection } from './connection.js'
import { Destroyer, type OwnInvalidation } from './destroyer.js'
import { pack } from './envelope.js'
import { Leases } from './leases.js'
import { Masters } from './masters.js'
import { type RedisAccess, RedisClaim } from './redis-claim.js'
import { Step } from './scripts.js'
import { takeTurn } from './take-turn.js'
import { RedisTokens } from './tokens.js'

export interface RedisSettings {
  readonly connection: Connection
  readonly keys: StoreKeys
  readonly classes: Classes
  readonly events: Events
  readonly timeout: number
  /** That of this cache's local tier, or 0. */
  readonly lease: number
}

/**
 * Keeps entries and their tokens on Redis, straight on node-redis. Going through Keyv would hide failures, ignore a
 * cluster's redirections and take longer. The records are such as a Keyv with no namespace reads, so the two can share a
 * server.
 */
export class RedisBackend extends RemoteBackend implements RedisAccess {
  readonly masters: Masters
  readonly tokens: RedisTokens
  readonly leases: Leases

  constructor({ connection, keys, classes, events, timeout, lease }: RedisSettings) {
    super(keys, classes, events, timeout)
    this.masters = new Masters(connection, keys.probe, timeout, (error) => events.failed(error))
    this.tokens = new RedisTokens(this.masters, keys)
    this.leases = new Leases(keys, lease)
  }

  override get losses(): number {
    return this.masters.connection.restarts.losses
  }

  protected fetch(storeKey: string): Fetch {
    return this.masters.of(storeKey).reads.add(new Fetch(storeKey))
  }

  claim(request: ClaimRequest, readings: readonly RemoteReading[]): ReturnType<Backend['claim']> {
    if (!request.turn) return this.createClaim(request, readings).make()
    return takeTurn(this, request, readings[0] as RemoteReading)
  }

  async invalidate(names: readonly string[], whenToWait: WhenToWait, ofLoad?: OwnInvalidation): Promise<void> {
    let leasesOver: Promise<void> | undefined
    await this.invalidations.invalidate(names, async (tokenKeys) => {
      const destroyed = await new Destroyer(this.masters, this.keys, this.leases.key, whenToWait, ofLoad).destroy(
        tokenKeys,
      )
      this.afterDestroying(tokenKeys)
      leasesOver = this.leases.outwait(destroyed.lease)
      return destroyed
    })
    if (leasesOver) await leasesOver
  }

  async writeRecord(name: string, text: string, lifetime: number): Promise<void> {
    const { hasSlots } = this.masters
    const step = this.masters.run(
      new Step('set', this.keys.record(name), pack(text), lifetime < Infinity ? `${lifetime}` : ''),
    )
    await step.done
    if (step.isAnswered) return
    if (hasSlots === this.masters.hasSlots) throw storeError(step.failure)
    // The server has only now shown that it has hash slots.
    await this.writeRecord(name, text, lifetime)
  }

  override async idle(): Promise<void> {
    await Promise.all([super.idle(), this.masters.idle()])
  }

  createClaim(request: ClaimRequest, readings: readonly RemoteReading[]): RedisClaim {
    return new RedisClaim(this, request, readings)
  }

  /** Hears of the tokens that this cache has destroyed, or tried to. */
  protected afterDestroying(_tokenKeys: readonly string[]): void {}

  protected retry(tokenKeys: readonly string[]): Promise<Destroyed> {
    return new Destroyer(this.masters, this.keys, this.leases.key, 'always').destroy(tokenKeys)
  }

  protected async shutDown(lastAttempt: () => Promise<void>): Promise<void> {
    const { masters } = this
    await Promise.all([masters.idle().then(() => masters.stop()), lastAttempt()])
    masters.connection.close()
  }
}
