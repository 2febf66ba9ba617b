import { FAILED, formatTime, whole, withSpread } from '../report/format.js'
import { type Summary, summarize } from '../run/statistics.js'
import type { Contender } from './contenders.js'
import type { Figures } from './figures.js'
import type { Phase } from './worker.js'

/** `delay` is the milliseconds for which the relay held a round trip, on average. */
export type Repeat = Record<Phase['load'], Figures & { readonly delay: number }>

export interface Result {
  readonly contender: Contender
  /** Absent if it failed. */
  readonly repeats: readonly Repeat[] | undefined
}

/** A column of a table, or a panel of the chart. */
export interface Measure {
  readonly title: string
  /** `NaN` for a contender that failed or did not run. */
  of(result: Result | undefined): number
  format(value: number): string
  /** With its spread, or with the total that it is a part of. */
  describe(result: Result): string
}

export const milliseconds = (value: number): string => formatTime(value * 1e6)

function median(title: string, load: Phase['load'], name: keyof Figures, format = milliseconds): Measure {
  const summaryOf = (repeats: readonly Repeat[]): Summary => summarize(repeats.map((repeat) => repeat[load][name]))
  return {
    title,
    format,
    of: (result) => (result?.repeats ? summaryOf(result.repeats).median : Number.NaN),
    describe: ({ repeats }) => (repeats ? withSpread(summaryOf(repeats), format) : FAILED),
  }
}

function total(result: Result | undefined, name: 'reads' | 'staleReads'): number {
  return result?.repeats?.reduce((sum, { paced, saturated }) => sum + paced[name] + saturated[name], 0) ?? Number.NaN
}

/** A sum, since a median would hide the stale reads of one repeat. */
export const staleReads: Measure = {
  title: 'stale reads',
  format: whole,
  of: (result) => total(result, 'staleReads'),
  describe: (result) =>
    result.repeats ? `${whole(staleReads.of(result))} of ${whole(total(result, 'reads'))}` : FAILED,
}
export const perSecond = median('requests a second', 'saturated', 'perSecond', whole)
export const queries = median('queries per 1,000', 'saturated', 'queriesPerThousand', whole)
export const readP50 = median('read p50', 'paced', 'readP50')
export const writeP50 = median('write p50', 'paced', 'writeP50')

export const SATURATED = [perSecond, queries, staleReads]
export const PACED = [
  readP50,
  median('read p99', 'paced', 'readP99'),
  writeP50,
  median('write p99', 'paced', 'writeP99'),
  median('application CPU', 'paced', 'inApplication'),
  median('Redis CPU', 'paced', 'inRedis'),
]
