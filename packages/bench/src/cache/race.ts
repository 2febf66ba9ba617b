import { setTimeout } from 'node:timers/promises'
import type { Trial } from '../worker/trial.js'
import type { Library } from './library.js'
import { rowFor } from './rows.js'
import { describeMethod } from './subject.js'

export const RACES = 100

/**
 * A load reads a row. The row is changed and invalidated. The load ends. Counts how often the read that follows all
 * this gets the old row. Promises fix the order, so a cache that loses the race does not lose it by chance.
 */
export function raceInvalidations(library: Library, cache: unknown, tags: number): Trial {
  let balance = 0
  let runs = 0
  let pause: ((resume: () => void) => void) | undefined
  const method = describeMethod('user', tags, async (id) => {
    const row = { ...rowFor(id), balance }
    runs++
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
    balance++
    await service.invalidate(id)
    // A real load takes time. A cache that compares timestamps must not win because all this fell in one millisecond.
    await setTimeout(2)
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
    let staleReads = 0
    for (let race = 0; race < RACES; race++) if (await isStale(nextId++)) staleReads++
    return staleReads
  }
}
