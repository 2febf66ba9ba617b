import type { Trial } from '../worker/trial.js'
import type { Subject } from './subject.js'
import type { WriterProcess } from './writer/writer-process.js'

export const INVALIDATIONS_A_SECOND = 1000
const TOLERANCE = 0.15
/** A stall of the machine should cost a round, not end the run. */
const ATTEMPTS = 20

/** Runs each round of a trial while another process invalidates. A round counts only if that kept about the right rate. */
export async function amidInvalidations(trial: Trial, subject: Subject, writer: WriterProcess): Promise<Trial> {
  // This entry must now miss, which proves that the two processes share one cache.
  await writer.write(0)
  await subject.fill(1)

  return async () => {
    const rates: number[] = []
    while (rates.length < ATTEMPTS) {
      await writer.startInvalidating(INVALIDATIONS_A_SECOND)
      const figure = await trial()
      const rate = await writer.stopInvalidating()
      if (Math.abs(rate / INVALIDATIONS_A_SECOND - 1) <= TOLERANCE) return figure
      rates.push(Math.round(rate))
    }
    throw new Error(
      `invalidations should have run at ${INVALIDATIONS_A_SECOND} a second, but ran at ${rates.join(', ')}`,
    )
  }
}
