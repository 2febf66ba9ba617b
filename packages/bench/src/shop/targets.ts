import { digits, FAILED, formatRatio } from '../report/format.js'
import type { Table } from '../report/table.js'
import {
  bentocache,
  type Contender,
  cacheManager,
  leasedNested,
  leasedParts,
  nested,
  parts,
  wrapPg,
} from './contenders.js'
import { type Measure, perSecond, queries, type Result, readP50, staleReads } from './result.js'

interface Target {
  readonly of: Contender
  readonly measure: Measure
  readonly bound: readonly ['at most' | 'at least', number]
  /** What our figure is divided by. With none, the target is for the figure itself. */
  readonly times?: Contender | 'the lowest peer'
}

const TARGETS: readonly Target[] = [
  ...[leasedParts, parts, leasedNested, nested].flatMap((of): Target[] => [
    { of, measure: staleReads, bound: ['at most', 0] },
    { of, measure: queries, bound: ['at most', 145] },
  ]),
  { of: leasedParts, measure: perSecond, bound: ['at least', 1], times: bentocache },
  { of: leasedParts, measure: readP50, bound: ['at most', 1], times: 'the lowest peer' },
  { of: parts, measure: perSecond, bound: ['at least', 0.85], times: cacheManager },
  { of: leasedNested, measure: perSecond, bound: ['at least', 0.8], times: bentocache },
  { of: wrapPg, measure: staleReads, bound: ['at most', 0] },
  { of: wrapPg, measure: queries, bound: ['at most', 1.5], times: nested },
]

/** The targets whose contenders ran. */
export function tableOfTargets(results: readonly Result[]): Table {
  const rows = TARGETS.flatMap(({ of, measure, bound: [side, limit], times }) => {
    const ours = results.find(({ contender }) => contender === of)
    const rivals = results.filter(({ contender }) =>
      times === 'the lowest peer' ? contender.role === 'peer' : contender === times,
    )
    if (!ours || (times && rivals.length === 0)) return []
    const reached = measure.of(ours) / (times ? Math.min(...rivals.map(measure.of)) : 1)
    const format = times ? formatRatio : digits
    const rival = typeof times === 'object' ? times.name : (times ?? '')
    const met = side === 'at most' ? reached <= limit : reached >= limit
    const verdict = Number.isNaN(reached) ? FAILED : met ? 'met' : 'missed'
    return [[of.name, measure.title, `${side} ${format(limit)} ${rival}`, format(reached), verdict]]
  })
  return { title: 'Targets', rows: [['of', 'measure', 'target', 'reached', ''], ...rows] }
}
