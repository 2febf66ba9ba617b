import { type Claim, type ClaimRequest, CONTESTED, type Found, type TurnRequest } from '../engine/backend.js'
import { ageOf } from '../engine/take.js'
import { tokensOfKey } from '../keys/key.js'
import { answered } from '../remote/batcher.js'
import type { EntryReader, RemoteReading } from '../remote/entry-reader.js'
import { idsOf } from '../remote/token.js'
import { sleep } from '../scheduling/time-limit.js'
import { Lock, LockQueue } from './lock.js'
import type { RedisAccess, RedisClaim } from './redis-claim.js'
import { Step } from './scripts.js'

const FIRST_POLL = 5
const LONGEST_POLL = 100

interface TurnAccess extends RedisAccess {
  readonly reader: EntryReader
  createClaim(request: ClaimRequest, readings: readonly RemoteReading[]): RedisClaim
}

/** One try for the lock. */
interface Bid {
  readonly lock: Lock
  /** A second look at the entry, where that can go along. The lock's last holder may have stored it since it was read. */
  readonly look: Step | undefined
}

/**
 * Gets a load of one key its turn among the processes. It polls until this process has the lock, another has stored the
 * entry, or there is no more point in waiting.
 */
export async function takeTurn(
  backend: TurnAccess,
  request: ClaimRequest,
  first: RemoteReading,
): Promise<Claim | Found | typeof CONTESTED> {
  const turn = request.turn as TurnRequest
  const queue = new LockQueue(backend.masters, turn.wait)
  let reading = first
  for (let poll = FIRST_POLL; ; poll = Math.min(poll * 2, LONGEST_POLL)) {
    const claim = backend.createClaim(request, [reading])
    const bid = await claimAndBid(backend, claim, request, reading)
    if (!bid) return claim
    const { lock, look } = bid
    const waits = !lock.isWon && turn.isWanted() && (await queue.isWorthWaiting(lock))
    if (waits) await sleep(Math.min(poll, turn.wait))

    // Under a token that this process has just made, nothing can have been stored.
    const isAsRead = look ? (look.reply || null) === reading.record?.text : [...claim.asked.values()].some(isMade)
    if (waits || !isAsRead) {
      reading = (await backend.reader.read([reading.key]))[0] as RemoteReading
      const { entry } = reading
      if (entry && ageOf(reading) < 0 && turn.accepts(entry)) {
        lock.release()
        return { entry }
      }
    }
    if (lock.isWon) {
      lock.keep()
      claim.lock = lock
    } else if (!turn.isWanted()) return CONTESTED
    if (!waits) return claim
  }
}

/**
 * A lock goes by its load's tokens, so that nobody waits for a load that has been invalidated. On one server the bid does
 * not wait for new tokens to be confirmed, and is made again if another process's have won. Gives nothing if Redis fails.
 */
async function claimAndBid(
  { masters, keys }: TurnAccess,
  claim: RedisClaim,
  { turn, invalidates }: ClaimRequest,
  { key, slot, tokens }: RemoteReading,
): Promise<Bid | undefined> {
  if (!tokens) return undefined
  // A load that invalidates its own tokens changes them before it stores, so its lock goes without them.
  const names = tokensOfKey(key).some((name) => invalidates?.has(name)) ? [] : tokensOfKey(key).toSorted()
  const lockKey = (): string => keys.lock(slot, idsOf(names.map((name) => claim.likelyToken(name))))
  const makeBid = (needsLook: boolean): Bid => ({
    lock: new Lock(masters, lockKey(), (turn as TurnRequest).maxWait),
    look: needsLook ? masters.run(new Step('get', keys.entry(slot))) : undefined,
  })

  const making = claim.make()
  let bid = masters.hasSlots ? undefined : makeBid(!claim.asked.size)
  await making
  if (!claim.tokens[0] || bid?.lock.key !== lockKey()) {
    bid?.lock.release()
    bid = claim.tokens[0] && makeBid(!masters.hasSlots)
  }
  if (bid) await answered(bid.look ? [bid.lock.bid, bid.look] : [bid.lock.bid])
  if (bid?.lock.bid.isAnswered) return bid
  bid?.lock.release()
  return undefined
}

function isMade({ reply }: Step): boolean {
  return reply === 1
}
