// One of the shop's processes. It fills its share of the cache, and then serves for each phase that it is sent.
import { setImmediate, setTimeout } from 'node:timers/promises'
import { endRun } from '../peers/peer.js'
import { answer } from '../run/child.js'
import { Database } from './database.js'
import { growthDuring, type History, now, type Read, type Span, type Write } from './history.js'
import { importShop, type Setup } from './library.js'
import { performRead, performWrite } from './perform.js'
import { seededRandom } from './random.js'
import { ARRIVALS_A_SECOND, CALLERS, everyRead, isRead, nextRequest, PROCESSES, type Request } from './workload.js'

export interface Job extends Setup {
  readonly module: string
  readonly index: number
  readonly fill: boolean
}

/** Serving starts at once, and only its last part is timed. */
export interface Phase {
  readonly load: 'saturated' | 'paced'
  readonly timed: Span
}

type Serve = (request: Request) => Promise<void>

/** Filling is not timed, and mostly waits for the network. */
const FILLERS = 64

process.on('warning', endRun)

const job: Job = JSON.parse(process.argv[2] as string)
const shop = await (await importShop(job.module)).open(job)
// These last from phase to phase, so that no phase repeats the requests of another.
const callers = Array.from({ length: CALLERS }, (_, caller) => seededRandom(1 + job.index * CALLERS + caller))
const arrivals = seededRandom(1 + PROCESSES * CALLERS + job.index)

/** A warm-up by time alone would leave a slow contender with a colder cache. */
async function fillCache(): Promise<void> {
  const share = everyRead().filter((_, place) => place % PROCESSES === job.index)
  const queue = share.values()
  async function work(): Promise<void> {
    for (const request of queue) await performRead(shop, request)
  }
  await Promise.all(Array.from({ length: FILLERS }, work))
}

/** Each caller sends one request after another. */
async function saturated(serve: Serve, end: number): Promise<void> {
  const calling = callers.map(async (random) => {
    while (now() < end) {
      await serve(nextRequest(random))
      // A server's requests come from sockets. Without this turn, hits in the process would hold up replies and notices.
      await setImmediate()
    }
  })
  await Promise.all(calling)
}

/** Requests arrive at random times, as independent users' do, whether or not the earlier ones have been answered. */
async function paced(serve: Serve, end: number): Promise<void> {
  const nextGap = (): number => (-Math.log(1 - arrivals()) * 1000 * PROCESSES) / ARRIVALS_A_SECOND
  const serving: Promise<void>[] = []
  for (let due = now(); due < end; due += nextGap()) {
    const wait = due - now()
    await (wait > 0 ? setTimeout(wait) : setImmediate())
    serving.push(serve(nextRequest(arrivals)).catch(endRun))
  }
  await Promise.all(serving)
}

function processorTime(): number {
  const { user, system } = process.cpuUsage()
  return (user + system) / 1000
}

async function runPhase({ load, timed }: Phase): Promise<History> {
  const reads: Read[] = []
  const writes: Write[] = []
  async function serve(request: Request): Promise<void> {
    if (isRead(request)) reads.push(await performRead(shop, request))
    else writes.push(await performWrite(shop, request))
  }
  const [queries, busy] = await Promise.all([
    growthDuring(timed, () => Database.queries),
    growthDuring(timed, processorTime),
    { saturated, paced }[load](serve, timed.end),
  ])
  // Sending the history is work, which must not fall in another process's last timed moments.
  await setTimeout(10)
  return { reads, writes, queries, busy }
}

if (job.fill) await fillCache()
answer('ready', runPhase)
