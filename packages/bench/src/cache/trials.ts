import type { Contender, Job } from '../cases/case.js'
import { TripCounter } from '../network/trip-counter.js'
import type { Setup } from '../peers/peer.js'
import { MEASURED, OTHERS } from '../worker/copies.js'
import { liveBytes } from '../worker/heap.js'
import { type Batch, type Pace, type Trial, timeCalls, warmUp } from '../worker/trial.js'
import { hits, invalidations, misses } from './batches.js'
import { amidInvalidations } from './busy.js'
import { ListSubject } from './lists.js'
import { raceInvalidations } from './race.js'
import { RedisProbe } from './redis-probe.js'
import { checkSource } from './source.js'
import { type Entries, importLibrary, Subject } from './subject.js'
import { WriterProcess } from './writer/writer-process.js'

export interface CacheWork extends Entries {
  readonly family: 'cache'
  readonly measure: 'hit' | 'miss' | 'invalidation' | 'bytes' | 'race'
  readonly store: 'memory' | 'redis'
  readonly callers: number
  /** How many ids a call asks for, if it takes a list. A time is then for one id. */
  readonly list?: number
  /** What to count while each caller makes one call, instead of timing many. */
  readonly count?: 'round trips' | 'commands'
  /** Whether a race's write and invalidation are in a second process. */
  readonly twoProcesses?: boolean
}

const OTHER_ENTRIES: Entries = { keys: 10, size: 1, tags: 2 }
/** Every miss is for a new key, and none should pay for an eviction. */
const ROOM_FOR_MISSES = 500_000

export async function prepareCacheTrial(work: CacheWork, { contender, redisUrl }: Omit<Job, 'work'>): Promise<Trial> {
  const { module, variant } = contender
  const { measure, callers, tags, count } = work
  const library = await importLibrary(module, MEASURED)
  const counter = new TripCounter()
  const url = count && redisUrl ? await counter.standBefore(redisUrl) : redisUrl
  const setupFor = (entries: number): Setup => {
    const room = { entries, tags: (entries + OTHERS.length) * Math.max(tags, OTHER_ENTRIES.tags) }
    return { redisUrl: url, room, pipelining: callers > 1, variant }
  }

  // A nested call has an entry of its own.
  const entries = work.keys * (work.tagSource === 'a nested call' ? 2 : 1) + OTHERS.length * OTHER_ENTRIES.keys
  const setup = setupFor(measure === 'miss' ? ROOM_FOR_MISSES : entries)
  const cache = await library.open(setup)
  const startWriter = (): Promise<WriterProcess> => WriterProcess.start({ module, setup, tags })
  if (measure === 'race') {
    return raceInvalidations(library, cache, tags, work.twoProcesses ? await startWriter() : undefined)
  }

  for (const copy of count ? [] : OTHERS) {
    const other = await Subject.create(module, cache, OTHER_ENTRIES, copy)
    await other.fill()
    await warmUp(hits(other, 1), 8)
  }
  const probe = redisUrl ? await RedisProbe.open(redisUrl) : undefined
  if (measure === 'bytes') {
    return weigh(async () => Subject.create(module, await library.open(setupFor(work.keys)), work), probe)
  }

  const subject = work.list
    ? new ListSubject(library, cache, work, work.list)
    : await Subject.create(module, cache, work)
  await subject.fill()
  await subject.verify(count ? undefined : !contender.lacks?.includes('a private copy'))
  const batch: Batch =
    subject instanceof ListSubject
      ? (ids) => subject[measure === 'miss' ? 'miss' : 'hit'](ids)
      : { hit: hits, miss: misses, invalidation: invalidations }[measure](subject, callers)

  if (count && probe) {
    let id = 0
    // A batch of invalidations loads its entries again, which must not be counted.
    const isInvalidation = measure === 'invalidation' && subject instanceof Subject
    const trips = () =>
      counter.tripsDuring(() => (isInvalidation ? subject.invalidate(id++) : batch(work.list ?? callers)))
    return count === 'commands' ? () => probe.commandsDuring(trips) : trips
  }
  if (probe && measure === 'hit') await checkSource(contender, probe, work.keys, () => subject.readAll())
  const trial = await timeCalls(batch, paceOf(work, contender))
  return contender.busy && subject instanceof Subject ? amidInvalidations(trial, subject, await startWriter()) : trial
}

function paceOf({ store, measure, callers, list = 0 }: CacheWork, { busy }: Contender): Pace {
  const calls = Math.max(20, callers * 5, list)
  // A miss or a call to Redis runs far more code than a hit in the process, and the compiler takes longer over it.
  if (store === 'memory') return { warmUp: measure === 'miss' ? 400 : 200, round: 15, calls }
  // A busy round must hold enough invalidations to tell their rate.
  return { warmUp: 800, round: busy ? 50 : 25, calls }
}

/** The bytes for each entry of a new cache, with all its bookkeeping: in Redis if there is one, or else on the heap. */
function weigh(createSubject: () => Promise<Subject>, probe: RedisProbe | undefined): Trial {
  const bytes = async (): Promise<number> => (probe ? probe.bytes() : liveBytes())
  // Were an earlier round's cache collected during this one, it would be taken off its figure.
  const kept: Subject[] = []
  return async () => {
    await probe?.empty()
    const before = await bytes()
    const subject = await createSubject()
    kept.push(subject)
    await subject.fill()
    // Some libraries finish their bookkeeping at the first hit.
    await subject.readAll()
    return ((await bytes()) - before) / subject.entries.keys
  }
}
