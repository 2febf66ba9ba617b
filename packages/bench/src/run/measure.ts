import { type Case, type Contender, type Job, needsRedis } from '../cases/case.js'
import { moduleFor } from './checkout.js'
import { Child } from './child.js'
import { inTurn, onEveryCore, Seat } from './seats.js'
import { startPostgres, startRedis } from './servers.js'
import { type Summary, summarize } from './statistics.js'

export interface Figures {
  readonly contender: Contender
  /** Absent if it failed. */
  readonly summary: Summary | undefined
}

/** The figures of each case that was run, by its id, in the order of its contenders. */
export type Results = ReadonlyMap<string, readonly Figures[]>

interface Effort {
  /** The compiler does not decide alike in every process, so the figure of a main case is taken from several. */
  readonly processes: number
  /** Rounds that are thrown away: they set the length of a round, and let the heap and the compiler settle. */
  readonly discarded: number
  readonly rounds: number
}

/** The rounds of a time, and how many times as many it gets in a case that is quoted or judged. */
export function roundsOfTime(quick: boolean): { rounds: number; times: number } {
  return quick ? { rounds: 7, times: 1 } : { rounds: 7, times: 3 }
}

function effortFor({ unit, work, quoted, targets }: Case, quick: boolean): Effort {
  if (unit === 'bytes' && !needsRedis(work)) return { processes: 1, discarded: 3, rounds: quick ? 1 : 5 }
  // A method's first miss also makes its shared tags, and a heartbeat may fall in any.
  if (unit === 'round trips' || unit === 'commands') return { processes: 1, discarded: 1, rounds: 3 }
  // Stale reads and Redis's bytes are counts that chance has no part in.
  if (unit !== 'time') return { processes: 1, discarded: 0, rounds: 1 }

  const { rounds, times } = roundsOfTime(quick)
  const discarded = work.family === 'memo' ? 2 : 6
  if (!quoted && !targets?.length) return { processes: 1, discarded, rounds }
  // A process on Redis is slow to start, and its time depends less on the compiler.
  return needsRedis(work)
    ? { processes: 1, discarded, rounds: rounds * times }
    : { processes: times, discarded, rounds }
}

/** One library in a process of its own, with servers of its own if the case needs any. It is idle between rounds. */
function seatFor({ work }: Case, contender: Contender): Seat<number> {
  return new Seat(async (own) => {
    const redisUrl = needsRedis(work) ? own(await startRedis()).url : undefined
    const postgresUrl = work.family === 'sql' ? own(await startPostgres()).url : undefined
    const job: Job = { work, contender, redisUrl, postgresUrl }
    const worker = own(new Child(contender.name, moduleFor(contender.checkout, 'worker/main.js'), job))
    await worker.reply()
    return () => worker.ask<number>('round')
  })
}

export async function measure(benchCase: Case, quick: boolean, onStep: (step: string) => void): Promise<Figures[]> {
  const { unit, contenders } = benchCase
  const { processes, discarded, rounds } = effortFor(benchCase, quick)
  const seats = contenders.map((contender) => seatFor(benchCase, contender))

  for (let set = 0; set < processes; set++) {
    onStep('warming up')
    await onEveryCore(seats, (seat) => seat.open())
    for (let round = 0; round < discarded + rounds; round++) {
      onStep(`round ${round + 1} of ${discarded + rounds}`)
      const counts = round >= discarded
      // A count does not depend on what else runs.
      if (unit === 'time') for (const seat of inTurn(seats, round)) await seat.takeTurn(counts)
      else await Promise.all(seats.map((seat) => seat.takeTurn(counts)))
    }
    await Promise.all(seats.map((seat) => seat.close()))
  }
  return seats.map(({ samples }, index) => ({
    contender: contenders[index] as Contender,
    summary: samples && summarize(samples),
  }))
}
