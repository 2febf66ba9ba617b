import { ageOf } from '../../engine/request/take.js'
import { type Claim, type ClaimRequest, CONTESTED, type Found, type TurnRequest } from '../../engine/store.js'
import type { Key } from '../../keys/key.js'
import { MOST_LOADS_IN_VAIN } from '../../limits.js'
import { sleep } from '../../scheduling/time.js'
import { jobFor } from '../remote/queue.js'
import type { RemoteReading } from '../remote/reader.js'
import type { Masters } from './connection/masters.js'
import { Lock, wordKey } from './lock.js'
import { stepOf } from './protocol/commands.js'
import { type RedisAccess, RedisClaim } from './redis-claim.js'

const FIRST_POLL = 5
const LONGEST_POLL = 100

interface TurnAccess extends RedisAccess {
  read(keys: readonly Key[]): Promise<RemoteReading[]>
}

/**
 * Gets a load of one key its turn among the processes. It polls until this process has the lock, another has stored the
 * entry, or there is no more point in waiting.
 */
export async function takeTurn(
  store: TurnAccess,
  request: ClaimRequest<RemoteReading>,
): Promise<Claim | Found | typeof CONTESTED> {
  const { masters, keys } = store.link
  const turn = request.turn as TurnRequest
  const queue = new LockQueue(masters, turn.maxWait)
  let reading = request.misses[0]?.reading as RemoteReading
  for (let poll = FIRST_POLL; ; poll = Math.min(poll * 2, LONGEST_POLL)) {
    const claim = new RedisClaim(store, { ...request, misses: [{ key: reading.key, reading }] })
    if (reading.tokens) await claim.prepare(() => true)
    const tokens = claim.bases[0]?.tokens
    if (!tokens) return claim

    // A lock goes by its load's tokens, so that nobody waits for a load that has been invalidated.
    const lock = new Lock(masters, keys.lock(reading.slot, tokens.toSorted().join('')), turn.maxWait)
    // The lock's last holder may have stored the entry since it was read. On one server this read follows the bid.
    const look = masters.hasSlots ? undefined : store.read([reading.key])
    await lock.bid.done
    if (!lock.bid.isAnswered) {
      lock.release()
      return claim
    }
    const waits = !lock.isWon && turn.isWanted() && (await queue.isWorthWaiting(lock))
    if (waits) await sleep(Math.min(poll, turn.maxWait))
    reading = (await ((!waits && look) || store.read([reading.key])))[0] as RemoteReading
    const { entry } = reading
    if (entry && ageOf(reading) < 0 && turn.accepts(entry)) {
      lock.release()
      return { entry }
    }

    if (lock.isWon) {
      lock.keep()
      claim.lock = lock
    } else if (!turn.isWanted()) return CONTESTED
    if (!waits) return claim
  }
}

/** One process's wait for a lock, during which it may pass from one holder to another. */
class LockQueue {
  #holder: { readonly key: string; readonly name: string; readonly since: number } | undefined
  #holdersGone = 0

  /** @param wait How long any one holder may keep the lock. */
  constructor(
    private readonly masters: Masters,
    private readonly wait: number,
  ) {}

  /** For a bid that has lost. It frees the lock if its holder is stuck. One waiter then gets it, and the others wait on. */
  async isWorthWaiting({ key, bid }: Lock): Promise<boolean> {
    if (!bid.isAnswered) return false
    const last = this.#holder
    const name = `${bid.reply}`
    if (last?.name === name) {
      if (performance.now() - last.since >= this.wait) await this.masters.run(stepOf('extend', [key], name, 0)).done
      return true
    }
    this.#holder = { key, name, since: performance.now() }
    if (!last) return true
    const word = jobFor(wordKey(last.key, last.name))
    this.masters.of(word.key).reads.add(word, 1)
    await word.done
    return ++this.#holdersGone < MOST_LOADS_IN_VAIN && word.isAnswered && word.reply === undefined
  }
}
