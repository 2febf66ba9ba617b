import { setTimeout } from 'node:timers/promises'
import type { Contender, Job } from '../cases/case.js'
import { MEASURED, OTHERS } from '../worker/copies.js'
import { liveBytes } from '../worker/heap.js'
import { shuffled } from '../worker/key-order.js'
import { type Batch, type Trial, timeCalls, warmUp } from '../worker/trial.js'
import { raceInvalidations } from './race.js'
import { RedisProbe } from './redis-probe.js'
import { type Entries, importLibrary, Subject } from './subject.js'

export interface CacheWork extends Entries {
  readonly family: 'cache'
  readonly measure: 'hit' | 'miss' | 'invalidation' | 'bytes' | 'race'
  readonly store: 'memory' | 'redis'
  readonly callers: number
}

const OTHER_ENTRIES: Entries = { keys: 10, size: 1, tags: 2 }
/** Every miss is for a new key, and none should pay for an eviction. */
const ROOM_FOR_MISSES = 500_000

export async function prepareCacheTrial(work: CacheWork, job: Omit<Job, 'work'>): Promise<Trial> {
  const { contender, crowded, redisUrl } = job
  const { measure, callers } = work
  const library = await importLibrary(contender.module, MEASURED)
  const open = (entries: number): Promise<unknown> => {
    const room = { entries, tags: ((entries + OTHERS.length) * Math.max(work.tags, OTHER_ENTRIES.tags)) / 2 }
    return library.open({ redisUrl, room, callers, variant: contender.variant })
  }

  const cache = await open(measure === 'miss' ? ROOM_FOR_MISSES : work.keys + OTHERS.length * OTHER_ENTRIES.keys)
  for (const copy of crowded ? OTHERS : []) {
    const other = await Subject.create(contender.module, cache, OTHER_ENTRIES, copy)
    await other.fill()
    await warmUp(hits(other, 1), 8)
  }

  if (measure === 'race') return raceInvalidations(library, cache, work.tags)
  const probe = redisUrl ? await RedisProbe.open(redisUrl) : undefined
  if (measure === 'bytes')
    return weigh(async () => Subject.create(contender.module, await open(work.keys), work), probe)

  const subject = await Subject.create(contender.module, cache, work)
  await subject.fill()
  await subject.verify(!contender.lacks?.includes('a private copy'))
  if (probe && measure === 'hit') await checkSource(subject, contender, probe)
  const batch = { hit: hits, miss: misses, invalidation: invalidations }[measure](subject, callers)
  return timeCalls(batch, { warmUp: probe ? 400 : 200, round: probe ? 25 : 15, calls: Math.max(20, callers * 5) })
}

function hits(subject: Subject, callers: number): Batch {
  const order = shuffled(subject.entries.keys)
  let at = 0
  const nextId = (): number => order[at++ % order.length] as number
  return (calls) => subject.call(nextId, calls, callers, 0)
}

function misses(subject: Subject, callers: number): Batch {
  let id = subject.entries.keys
  const nextId = (): number => id++
  return (calls) => subject.call(nextId, calls, callers, 1)
}

/** Each invalidation covers one live entry. Loading those again is not timed, and proves that they were gone. */
function invalidations(subject: Subject): Batch {
  return async (calls) => {
    let time = 0
    for (let left = calls; left > 0; left -= subject.entries.keys) {
      const count = Math.min(left, subject.entries.keys)
      const start = performance.now()
      for (let id = 0; id < count; id++) await subject.service.invalidate(id)
      time += performance.now() - start
      await subject.fill(count)
    }
    return time
  }
}

/** Throws unless hits come from where the case says: all from Redis, or with a local tier none. */
async function checkSource(subject: Subject, { variant }: Contender, probe: RedisProbe): Promise<void> {
  const reads = (): Promise<number> => probe.readsDuring(() => subject.readAll())
  if (variant !== 'local') {
    if ((await reads()) < subject.entries.keys) throw new Error('some hits did not reach Redis')
    return
  }
  // The tier fills from reads, once its connection for notices is up.
  for (let attempt = 0; (await reads()) > 0; attempt++) {
    if (attempt === 20) throw new Error('some hits did not come from the local tier')
    await setTimeout(50)
  }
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
