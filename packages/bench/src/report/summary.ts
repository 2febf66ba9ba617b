import type { Case, Contender } from '../cases/case.js'
import type { Results } from '../run/measure.js'
import { FAILED, formatSummary, labelOf } from './format.js'
import type { Table } from './table.js'

function rowOf({ id, title, unit }: Case, ours: Contender, results: Results): string[] {
  const figures = results.get(id) ?? []
  const peers = figures.filter(({ contender }) => contender.role === 'peer')
  // The peer that failed may have been the best.
  const best = Math.min(...peers.map(({ summary }) => summary?.median ?? Number.NaN))
  const leaders = peers.filter(({ summary }) => summary?.median === best)
  const names = leaders.map(({ contender }) => (leaders.length > 1 ? contender.name : labelOf(contender)))
  const who = names.length > 2 && names.length === peers.length ? 'all' : new Intl.ListFormat('en-GB').format(names)
  return [
    ours.name === '@wrap' ? title : `${title}, ${ours.name.replace('@wrap, ', '')}`,
    formatSummary(figures.find(({ contender }) => contender === ours)?.summary, unit),
    leaders[0] ? `${formatSummary(leaders[0].summary, unit)}, ${who}` : peers.length > 0 ? FAILED : '',
  ]
}

/** A row for each contender that a case quotes, beside the best peer. */
export function tableOfSummary(cases: readonly Case[], results: Results): Table {
  const rows = cases.flatMap((benchCase) => (benchCase.quoted ?? []).map((ours) => rowOf(benchCase, ours, results)))
  return { title: 'Summary', rows: [['case', '@wrap', 'best peer'], ...rows] }
}
