import { shuffled } from '../worker/key-order.js'
import type { Batch } from '../worker/trial.js'
import type { Subject } from './subject.js'

export function hits(subject: Subject, callers: number): Batch {
  const order = shuffled(subject.entries.keys)
  let at = 0
  const nextId = (): number => order[at++ % order.length] as number
  return (calls) => subject.call(nextId, calls, callers, 0)
}

export function misses(subject: Subject, callers: number): Batch {
  let id = subject.entries.keys
  const nextId = (): number => id++
  return (calls) => subject.call(nextId, calls, callers, 1)
}

/** Each invalidation covers one live entry. Loading those again is not timed, and proves that they were gone. */
export function invalidations(subject: Subject): Batch {
  return async (calls) => {
    let time = 0
    for (let left = calls; left > 0; left -= subject.entries.keys) {
      const count = Math.min(left, subject.entries.keys)
      const start = performance.now()
      for (let id = 0; id < count; id++) await subject.invalidate(id)
      time += performance.now() - start
      await subject.fill(count)
    }
    return time
  }
}
