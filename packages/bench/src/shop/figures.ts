import type { History, Span, Write } from './history.js'
import { Judge } from './judge.js'

/** Of one phase. Times are in milliseconds. */
export interface Figures {
  readonly perSecond: number
  readonly readP50: number
  readonly readP99: number
  readonly writeP50: number
  readonly writeP99: number
  readonly queriesPerThousand: number
  /** Processor time for each request, in the shop's processes and in Redis. */
  readonly inApplication: number
  readonly inRedis: number
  /** Every read is judged, timed or not. */
  readonly reads: number
  readonly staleReads: number
}

function percentiles(requests: readonly Span[]): [p50: number, p99: number] {
  if (requests.length === 0) throw new Error('The timed phase lacks reads or writes.')
  const times = Float64Array.from(requests, ({ start, end }) => end - start).sort()
  const percentile = (share: number): number => times[Math.ceil(times.length * share) - 1] as number
  return [percentile(0.5), percentile(0.99)]
}

/**
 * A request is timed if it started in the timed span.
 * @param earlier The writes of earlier phases, since a read can miss one of those too.
 */
export function figuresOf(
  histories: readonly History[],
  earlier: readonly Write[],
  timed: Span,
  redisBusy: number,
): Figures {
  const reads = histories.flatMap((history) => history.reads)
  const writes = histories.flatMap((history) => history.writes)
  const isTimed = ({ start }: Span): boolean => start >= timed.start && start < timed.end
  const [timedReads, timedWrites] = [reads.filter(isTimed), writes.filter(isTimed)]
  const requests = timedReads.length + timedWrites.length
  const perRequest = (what: 'queries' | 'busy'): number =>
    histories.reduce((sum, each) => sum + each[what], 0) / requests

  const [readP50, readP99] = percentiles(timedReads)
  const [writeP50, writeP99] = percentiles(timedWrites)
  const judge = new Judge([...earlier, ...writes])
  return {
    perSecond: (requests / (timed.end - timed.start)) * 1000,
    readP50,
    readP99,
    writeP50,
    writeP99,
    queriesPerThousand: perRequest('queries') * 1000,
    inApplication: perRequest('busy'),
    inRedis: redisBusy / requests,
    reads: reads.length,
    staleReads: reads.filter((read) => judge.isStale(read)).length,
  }
}
