import type { Case, Group, Target } from '../cases/case.js'
import { CONDITIONS, type Figures, type Results } from '../run/measure.js'
import { formatFigure, formatRatio, formatSummary, labelOf } from './format.js'
import type { Table } from './table.js'
import { judge } from './verdict.js'

/** A row for each library and a column for each case that was run. */
export function tableOfGroup({ title, note, cases }: Group, results: Results): Table {
  const measured = cases.filter(({ id }) => results.has(id))
  const everyone = measured.flatMap(({ contenders }) => contenders)
  const oursFirst = [...everyone.filter(({ role }) => role === 'ours'), ...everyone]
  const cell = (label: string, { id, unit }: Case): string => {
    const figures = results.get(id)?.find(({ contender }) => labelOf(contender) === label)
    return figures ? CONDITIONS.map((condition) => formatSummary(figures[condition], unit)).join('\n') : ''
  }
  const rows = [...new Set(oursFirst.map(labelOf))].map((label) => [
    label,
    'alone\nafter 20',
    ...measured.map((benchCase) => cell(label, benchCase)),
  ])
  return { title, note, rows: [['', '', ...measured.map(({ column }) => column)], ...rows] }
}

export function tableOfTargets(cases: readonly Case[], results: Results): Table {
  const rows = cases.flatMap((benchCase) => {
    const figures = results.get(benchCase.id)
    return benchCase.target && figures ? [rowOfTarget(benchCase, benchCase.target, figures)] : []
  })
  return {
    title: 'Targets',
    note: 'Ratios are of medians, at 1,000 keys. A target is met only if it is met both alone and after 20 others.',
    rows: [['case', 'at most', 'alone', 'after 20 others', ''], ...rows],
  }
}

function rowOfTarget({ title, unit }: Case, target: Target, figures: readonly Figures[]): string[] {
  const { atMost, times } = target
  const format = (value: number): string => (times ? formatRatio(value) : formatFigure(value, unit))
  const verdicts = CONDITIONS.map((condition) => judge(target, figures, condition))
  return [
    title,
    `${format(atMost)} ${typeof times === 'object' ? times.name : (times ?? '')}`.trim(),
    ...verdicts.map(({ reached, rival }) =>
      times === 'the fastest peer' && rival ? `${format(reached)} ${rival.name}` : format(reached),
    ),
    verdicts.every(({ met }) => met) ? 'met' : 'missed',
  ]
}
