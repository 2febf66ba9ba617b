import { moduleFor } from '../run/checkout.js'
import { Child } from '../run/child.js'
import type { Progress } from '../run/progress.js'
import { inTurn, type Own, Seat } from '../run/seats.js'
import type { Contender } from './contenders.js'
import { type Figures, figuresOf } from './figures.js'
import { growthDuring, type History, now, type Write } from './history.js'
import type * as library from './library.js'
import { type Probe, probe } from './probe.js'
import type { Repeat, Result } from './result.js'
import { createTables } from './schema.js'
import { startServers } from './servers.js'
import type { Job, Phase } from './worker.js'
import { PROCESSES } from './workload.js'

/** Times are in milliseconds. */
export interface Schedule {
  /** Once for each contender, after its cache is filled. On few cores, the compiler takes this long to settle. */
  readonly warmUp: number
  readonly repeats: number
  /** Before each timed phase, since the contender has been idle or under another load. */
  readonly leadIn: number
  readonly timed: number
}

export const FULL: Schedule = { warmUp: 10_000, repeats: 5, leadIn: 250, timed: 1750 }
export const QUICK: Schedule = { ...FULL, repeats: 2 }

export interface Run {
  readonly schedule: Schedule
  readonly results: readonly Result[]
  readonly network: Probe | undefined
}

export async function measure(contenders: readonly Contender[], schedule: Schedule, progress: Progress): Promise<Run> {
  let network: Probe | undefined

  async function openShop(contender: Contender, own: Own): Promise<() => Promise<Repeat>> {
    const { name, module, checkout, role } = contender
    const servers = await startServers(own)
    network ??= await probe(servers.delayed)
    await createTables(servers.direct.postgresUrl)
    const { importShop }: typeof library = await import(moduleFor(checkout, 'shop/library.js'))
    await (await importShop(module)).prepare?.(servers.direct.postgresUrl)
    const workers = Array.from({ length: PROCESSES }, (_, index) => {
      const job: Job = { ...contender, ...servers.delayed, index, fill: role !== 'floor' }
      return own(new Child(name, moduleFor(checkout, 'shop/worker.js'), job))
    })
    await Promise.all(workers.map((worker) => worker.reply()))

    let writes: readonly Write[] = []
    async function runPhase(load: Phase['load'], leadIn: number, length: number): Promise<Figures & { delay: number }> {
      await servers.meanDelay()
      const start = now() + leadIn
      const phase: Phase = { load, timed: { start, end: start + length } }
      const [redisBusy, ...histories] = await Promise.all([
        growthDuring(phase.timed, servers.redisTime),
        ...workers.map((worker) => worker.ask<History>(phase)),
      ])
      const figures = figuresOf(histories, writes, phase.timed, redisBusy)
      writes = writes.concat(...histories.map((history) => history.writes))
      if (role === 'floor' && figures.staleReads > 0) {
        throw new Error(`Without a cache no read is stale, but ${figures.staleReads} were judged so.`)
      }
      return { ...figures, delay: await servers.meanDelay() }
    }

    await runPhase('saturated', 0, schedule.warmUp)
    // The fixed rate goes first, so that it does not pay for the other's garbage.
    return async () => ({
      paced: await runPhase('paced', schedule.leadIn, schedule.timed),
      saturated: await runPhase('saturated', schedule.leadIn, schedule.timed),
    })
  }

  const seats = contenders.map((contender) => ({ contender, seat: new Seat((own) => openShop(contender, own)) }))
  for (const { contender, seat } of seats) {
    progress.begin(`filling the cache of ${contender.name}`)
    await seat.open()
  }
  for (let repeat = 0; repeat < schedule.repeats; repeat++) {
    progress.begin(`repeat ${repeat + 1} of ${schedule.repeats}`)
    for (const { contender, seat } of inTurn(seats, repeat)) {
      progress.step(contender.name)
      await seat.takeTurn()
    }
  }
  await Promise.all(seats.map(({ seat }) => seat.close()))
  return { schedule, network, results: seats.map(({ contender, seat }) => ({ contender, repeats: seat.samples })) }
}
