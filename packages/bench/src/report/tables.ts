import type { Case, Group, Target } from '../cases/case.js'
import type { Figures, Results } from '../run/measure.js'
import { FAILED, formatFigure, formatRatio, formatSummary, labelOf } from './format.js'
import type { Table } from './table.js'
import { judge } from './verdict.js'

/** A row for each library and a column for each case. */
export function tableOfGroup({ title, cases }: Group, results: Results): Table {
  const everyone = cases.flatMap(({ contenders }) => contenders)
  const oursFirst = [...everyone.filter(({ role }) => role === 'ours' || role === 'twin'), ...everyone]
  const cell = (label: string, { id, unit }: Case): string => {
    const figures = results.get(id)?.find(({ contender }) => labelOf(contender) === label)
    return figures ? formatSummary(figures.summary, unit) : ''
  }
  const rows = [...new Set(oursFirst.map(labelOf))].map((label) => [label, ...cases.map((each) => cell(label, each))])
  return { title, rows: [['', ...cases.map(({ column }) => column)], ...rows] }
}

export function tableOfTargets(cases: readonly Case[], results: Results): Table {
  const rows = cases.flatMap((benchCase) => {
    const figures = results.get(benchCase.id)
    return figures ? (benchCase.targets ?? []).map((target) => rowOfTarget(benchCase, target, figures)) : []
  })
  return { title: 'Targets', rows: [['case', 'of', 'at most', 'reached', ''], ...rows] }
}

function rowOfTarget({ id, unit }: Case, target: Target, figures: readonly Figures[]): string[] {
  const { of, atMost, times } = target
  const format = (value: number): string => (times ? formatRatio(value) : formatFigure(value, unit))
  const { reached, rival, met } = judge(target, figures)
  return [
    id,
    of.name,
    `${format(atMost)} ${typeof times === 'object' ? times.name : (times ?? '')}`.trim(),
    times === 'the fastest peer' && rival ? `${format(reached)} ${rival.name}` : format(reached),
    Number.isNaN(reached) ? FAILED : met ? 'met' : 'missed',
  ]
}
