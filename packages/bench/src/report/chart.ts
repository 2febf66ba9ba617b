import type { Case } from '../cases/case.js'
import type { Figures, Results } from '../run/measure.js'
import { formatFigure, labelOf } from './format.js'

/** In pairs, left and right: what a hit takes, and also what a miss costs. */
const CHARTED = [
  ['memo/hit/number', 'memo/hit/pair'],
  ['cache/hit', 'cache/miss'],
  ['redis/hit/1-caller', 'redis/hit/100-callers'],
  ['redis/miss', 'redis/race/tag'],
]

const MARGIN = 20
const PANEL = 480
const LABELS = 245
const LONGEST_BAR = 150
const ROW = 22
const PANEL_HEAD = 44
const LEGEND = 52

/** It brings its own background, so it reads even on a page whose theme is not the system's. */
const STYLE = `
svg { --paper: #fff; --ink: #1f2328; --ours: #0969da; --other: #818b98 }
@media (prefers-color-scheme: dark) { svg { --paper: #0d1117; --ink: #e6edf3; --ours: #4493f8; --other: #848d97 } }
text { font: 12px system-ui, sans-serif; fill: var(--ink, #1f2328) }
.paper { fill: var(--paper, #fff) }
.title { font-size: 14px; font-weight: 600 }
.ours text { font-weight: 600 }
.bar { fill: var(--other, #818b98) }
.ours .bar { fill: var(--ours, #0969da) }
.alone { opacity: 0.45 }`

export function drawChart(cases: readonly Case[], results: Results): string {
  const panels: string[] = []
  let top = LEGEND
  for (const ids of CHARTED) {
    const pair = ids.map((id) => cases.find((benchCase) => benchCase.id === id) as Case)
    for (const [column, benchCase] of pair.entries()) {
      panels.push(group(MARGIN + column * PANEL, top, drawPanel(benchCase, results.get(benchCase.id) ?? [])))
    }
    top += PANEL_HEAD + ROW * Math.max(...pair.map(({ contenders }) => contenders.length))
  }
  const width = MARGIN + 2 * PANEL
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${top}" viewBox="0 0 ${width} ${top}" role="img">`,
    '<title>@wrap beside its peers. Shorter bars are better.</title>',
    `<style>${STYLE}\n</style>`,
    `<rect class="paper" width="${width}" height="${top}" rx="8"/>`,
    group(MARGIN, 16, drawLegend()),
    ...panels,
    '</svg>\n',
  ].join('\n')
}

function drawLegend(): string[] {
  return [
    '<text y="12">Medians; shorter is better. A broken bar runs off the scale.</text>',
    `<rect class="bar alone" x="${PANEL}" y="6" width="24" height="4"/>`,
    `<text x="${PANEL + 30}" y="12">one method alone</text>`,
    `<rect class="bar" x="${PANEL + 160}" y="3" width="24" height="10"/>`,
    `<text x="${PANEL + 190}" y="12">after 20 others (the figure shown)</text>`,
  ]
}

function drawPanel({ title, unit }: Case, figures: readonly Figures[]): string[] {
  const sorted = figures.toSorted((a, b) => a.crowded.median - b.crowded.median)
  const scale = scaleFor(sorted)
  const rows = sorted.map(({ contender, alone, crowded }, index) => {
    const lengthOf = (value: number): number => Math.max(1, Math.round(Math.min(value / scale, 1) * LONGEST_BAR))
    const end = LABELS + Math.max(lengthOf(alone.median), lengthOf(crowded.median))
    const parts = [
      `<text x="${LABELS - 8}" y="13" text-anchor="end">${labelOf(contender)}</text>`,
      `<rect class="bar alone" x="${LABELS}" y="1" width="${lengthOf(alone.median)}" height="4"/>`,
      `<rect class="bar" x="${LABELS}" y="6" width="${lengthOf(crowded.median)}" height="10"/>`,
      crowded.median > scale ? `<path class="paper" d="M${end - 14} 0h5l-6 17h-5z"/>` : '',
      `<text x="${end + 6}" y="14">${formatFigure(crowded.median, unit)}</text>`,
    ]
    return group(0, 22 + index * ROW, parts, contender.role)
  })
  return [`<text class="title" y="12">${title.charAt(0).toUpperCase()}${title.slice(1)}</text>`, ...rows]
}

/** One far slower peer would flatten all the other bars, so it is cut off. Ours never is. */
function scaleFor(sorted: readonly Figures[]): number {
  const middle = sorted[sorted.length >> 1]?.crowded.median || Infinity
  const shown = sorted.filter(({ contender, crowded }) => contender.role === 'ours' || crowded.median <= middle * 5)
  return Math.max(1, ...shown.flatMap(({ alone, crowded }) => [alone.median, crowded.median]))
}

function group(x: number, y: number, parts: readonly string[], className?: string): string {
  return `<g${className ? ` class="${className}"` : ''} transform="translate(${x} ${y})">${parts.join('')}</g>`
}
