import { type Claim, CONTESTED, type Found, type TurnRequest } from '../engine/backend.js'
import { ageOf } from '../engine/take.js'
import type { Key } from '../keys/key.js'
import type { RemoteReading } from '../remote/entry-reader.js'
import { sleep } from '../scheduling/time-limit.js'
import { LockQueue } from './lock.js'
import type { Masters } from './masters.js'
import type { RedisClaim } from './redis-claim.js'

const FIRST_POLL = 5
const LONGEST_POLL = 100

/**
 * Gets a load of one key its turn among the processes. It polls until this process has the lock, another has stored the
 * entry, or there is no more point in waiting.
 */
export async function takeTurn(
  masters: Masters,
  turn: TurnRequest,
  first: RemoteReading,
  claimAfter: (reading: RemoteReading) => RedisClaim,
  read: (keys: readonly Key[]) => Promise<RemoteReading[]>,
): Promise<Claim | Found | typeof CONTESTED> {
  let queue: LockQueue | undefined
  let reading = first
  for (let poll = FIRST_POLL; ; poll = Math.min(poll * 2, LONGEST_POLL)) {
    const claim = await claimAfter(reading).make()
    const { lock, look } = claim
    if (!lock?.bid.isAnswered) {
      lock?.release()
      return claim
    }
    if (!lock.isWon) queue ??= new LockQueue(masters, turn.wait)
    const waits = !lock.isWon && turn.isWanted() && (await queue?.isWorthWaiting(lock))
    if (waits) await sleep(Math.min(poll, turn.wait))

    // Also with the lock: its last holder may have stored the entry since the first read.
    const isAsRead = look ? (look.reply || null) === reading.record?.text : claim.hasNewToken
    if (waits || !isAsRead) {
      reading = (await read([reading.key]))[0] as RemoteReading
      const { entry } = reading
      if (entry && ageOf(reading) < 0 && turn.accepts(entry)) {
        lock.release()
        return { entry }
      }
    }
    if (lock.isWon) lock.keep()
    else if (!turn.isWanted()) return CONTESTED
    if (!waits) return claim
  }
}
