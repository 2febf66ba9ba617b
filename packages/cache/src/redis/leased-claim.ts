import type { ClaimRequest, Entry, MaybePromise, Write } from '../engine/backend.js'
import type { Tokens } from '../engine/basis.js'
import type { RemoteReading } from '../remote/entry-reader.js'
import { type RedisAccess, RedisClaim } from './redis-claim.js'

interface Tier extends RedisAccess {
  keepCopy(entry: Entry, since: number): boolean
}

/** The claim of a load in a leased tier. Its results become copies at once, and go to Redis behind the caller. */
export class LeasedClaim extends RedisClaim {
  pending: Promise<void> | undefined

  constructor(
    private readonly tier: Tier,
    request: ClaimRequest,
    readings: readonly RemoteReading[],
  ) {
    super(tier, request, readings)
  }

  /**
   * In place of `make`, for a quick method on one server. It takes no lock, and lets the method start at once. A missing
   * token is then obtained as a tag from the result is: it counts only if the journal has not named it since `position`.
   *
   * @param position The tier's, which is no later than now.
   */
  startBesideMethod(position: string): this {
    this.position = position
    const lacking = this.holdWhatWasSeen(this.needs())
    const names = lacking.map(({ name }) => name)
    this.holdAll(names, [])
    if (!lacking.length) return this
    this.pending = this.acquireSincePosition(lacking).then((tokens) => {
      this.holdAll(names, tokens)
      this.pending = undefined
    })
    return this
  }

  override obtain(names: readonly string[]): MaybePromise<Tokens> {
    return this.pending ? this.pending.then(() => super.obtain(names)) : super.obtain(names)
  }

  override confirm(names: readonly string[]): MaybePromise<Tokens> {
    return this.pending ? this.pending.then(() => super.confirm(names)) : super.confirm(names)
  }

  override commit(writes: readonly Write[]): MaybePromise<readonly boolean[]> {
    const committing = super.commit(writes)
    const areKept = writes.map((write) => {
      const { heardUpTo } = this.readings[write.place] as RemoteReading
      // Redis gives a raw value back as JSON has it, and so must a copy.
      return heardUpTo !== undefined && write.snapshot.form !== 'raw' && this.tier.keepCopy(write, heardUpTo)
    })
    // Without a copy, the caller's next call needs the entry in Redis. With hash slots, the lock must wait for it.
    return areKept.includes(false) || (this.lock && this.access.masters.hasSlots) ? committing : areKept
  }
}
