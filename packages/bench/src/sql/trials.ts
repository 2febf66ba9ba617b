import type { Job } from '../cases/case.js'
import { Database } from '../shop/database.js'
import { importShop } from '../shop/library.js'
import { createTables } from '../shop/schema.js'
import { checkCalls } from '../worker/check.js'
import { type Batch, type Trial, timeCalls } from '../worker/trial.js'

/** One of the shop's requests by itself, with one caller and the servers on loopback. */
export interface SqlWork {
  readonly family: 'sql'
  readonly measure: 'write' | 'miss'
}

/** How many products are written, and then read. */
const LAP = 20

/** Each write invalidates one live entry, and each read then misses. So each proves the other, and one of them is timed. */
export async function prepareSqlTrial({ measure }: SqlWork, job: Omit<Job, 'work'>): Promise<Trial> {
  const { contender, redisUrl, postgresUrl } = job as typeof job & { redisUrl: string; postgresUrl: string }
  const library = await importShop(contender.module)
  await createTables(postgresUrl)
  await library.prepare?.(postgresUrl)
  const shop = await library.open({ ...contender, redisUrl, postgresUrl })
  let cents = 0

  async function time(call: (id: number) => Promise<{ cents: number }>, missRate: 0 | 1): Promise<number> {
    const [start, queries] = [performance.now(), Database.queries]
    let wrong = 0
    for (let id = 0; id < LAP; id++) if ((await call(id)).cents !== cents) wrong++
    checkCalls({ calls: LAP, wrong, runs: Database.queries - queries }, missRate)
    return performance.now() - start
  }

  const batch: Batch = async (calls) => {
    const laps = Math.ceil(calls / LAP)
    const total = { write: 0, miss: 0 }
    for (let lap = 0; lap < laps; lap++) {
      cents++
      total.write += await time((id) => shop.setPrice(id, cents), 1)
      total.miss += await time((id) => shop.product(id), 1)
      await time((id) => shop.product(id), 0)
    }
    return (total[measure] * calls) / (laps * LAP)
  }
  return timeCalls(batch, { warmUp: 1000, round: 50, calls: LAP })
}
