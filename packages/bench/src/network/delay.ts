// A process with a relay before each server, which holds each chunk for half a millisecond in each direction.
import { answer } from '../run/child.js'
import { openRelay, type Passage } from './relay.js'

const ONE_WAY = 0.5
/** Sockets are not read during a sleep, so it has to be short beside the delay. */
const LONGEST_SLEEP = 0.1

interface Held {
  readonly since: number
  readonly deliver: () => void
}

const queue: Held[] = []
const neverSignalled = new Int32Array(new SharedArrayBuffer(4))
let released = 0
let timeHeld = 0

function hold({ deliver }: Passage): void {
  if (queue.length === 0) setImmediate(release)
  queue.push({ since: performance.now(), deliver })
}

/** Timers count whole milliseconds, and spinning would take a core from the shop. `Atomics.wait` sleeps for a fraction. */
function release(): void {
  const wait = (queue[0] as Held).since + ONE_WAY - performance.now()
  if (wait > 0) Atomics.wait(neverSignalled, 0, 0, Math.min(wait, LONGEST_SLEEP))
  while (queue[0] && queue[0].since + ONE_WAY <= performance.now()) {
    const { since, deliver } = queue.shift() as Held
    released++
    timeHeld += performance.now() - since
    deliver()
  }
  if (queue.length > 0) setImmediate(release)
}

/** How long a round trip was held, on average, since this was last asked. */
function meanDelay(): number {
  const mean = (2 * timeHeld) / released
  released = 0
  timeHeld = 0
  return mean
}

const urls: string[] = JSON.parse(process.argv[2] as string)
answer(await Promise.all(urls.map((url) => openRelay(url, hold))), meanDelay)
