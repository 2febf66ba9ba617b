import { setTimeout } from 'node:timers/promises'
import type { Service } from '../peers/peer.js'
import type { Trial } from '../worker/trial.js'
import { describeMethod, invalidate, type Library } from './library.js'
import { type Row, rowFor } from './rows.js'
import { MEASURED_NAME } from './subject.js'
import { createWriter, type Writer } from './writer/writer.js'

export const RACES = 100

/** A real load takes time. A cache that compares timestamps must not win or lose because all fell in one millisecond. */
const letClockMove = (): Promise<void> => setTimeout(2)

/**
 * A load reads a row. The row is changed and invalidated, here or by `remoteWriter`. The load ends. Counts how often the
 * read that follows all this gets the old row. Promises and messages fix the order, so no race is lost by chance.
 */
export function raceInvalidations(library: Library, cache: unknown, tags: number, remoteWriter?: Writer): Trial {
  let runs = 0
  let pause: ((resume: () => void) => void) | undefined
  const writer: Writer = remoteWriter ?? createWriter((id) => invalidate(service, method, id))
  const method = describeMethod(MEASURED_NAME, { tags }, async (id) => {
    runs++
    const row = { ...rowFor(id), balance: await writer.read() }
    if (pause) await new Promise<void>(pause)
    return row
  })
  const service = library.define(cache, { ...method, readThrough: true })

  async function isStale(id: number): Promise<boolean> {
    const paused = new Promise<() => void>((resolve) => {
      pause = resolve
    })
    const slowRead = service.get(id)
    const resume = await paused
    pause = undefined
    const balance = await writer.write(id)
    await letClockMove()
    resume()
    await slowRead
    const stale = (await service.get(id)).balance !== balance

    const runsBefore = runs
    await service.get(id)
    if (runs > runsBefore) throw new Error('it caches nothing, so it cannot be stale')
    return stale
  }

  let nextId = 0
  return async () => {
    await checkInvalidation(service, writer, nextId++)
    let staleReads = 0
    for (let race = 0; race < RACES; race++) if (await isStale(nextId++)) staleReads++
    return staleReads
  }
}

/** A library whose invalidations were set up wrongly would lose every race, through no fault of its own. */
async function checkInvalidation(service: Service<Row>, writer: Writer, id: number): Promise<void> {
  await service.get(id)
  // Some libraries store a result after returning it.
  await service.get(id)
  await letClockMove()
  const balance = await writer.write(id)
  // A memory tier may hear of it later.
  for (let attempt = 0; (await service.get(id)).balance !== balance; attempt++) {
    if (attempt === 20) throw new Error('an invalidation has no effect even without a race')
    await setTimeout(50)
  }
}
