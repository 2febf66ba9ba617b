import { FAILED } from '../report/format.js'
import { type Measure, perSecond, type Result, readP50, staleReads, writeP50 } from './result.js'

const WIDTH = { margin: 20, labels: 175, panel: 185, longestBar: 110 }
const HEIGHT = { row: 24, head: 66 }

const PANELS: readonly (readonly [Measure, title: string, note: string])[] = [
  [perSecond, 'Requests a second', 'at saturation; more is better'],
  [staleReads, 'Stale reads', 'in the whole run'],
  [readP50, 'Median read', 'at a fixed rate'],
  [writeP50, 'Median write', 'at a fixed rate'],
]

/** Colours are plain attributes, since renderers outside a browser know little CSS. */
const PAPER = 'class="paper" fill="#ffffff"'
const INK = 'class="ink" fill="#1f2328"'
const OUR_BAR = 'class="our-bar" fill="#0969da"'
const BAR = 'class="bar" fill="#818b98"'

/** The chart brings its own background, so it reads even on a page whose theme is not the system's. */
const DARK_STYLE = `
@media (prefers-color-scheme: dark) {
  .paper { fill: #0d1117 }
  .ink { fill: #e6edf3 }
  .our-bar { fill: #4493f8 }
  .bar { fill: #848d97 }
}`

export function drawChart(results: readonly Result[]): string {
  const width = WIDTH.margin + WIDTH.labels + PANELS.length * WIDTH.panel
  const height = HEIGHT.head + HEIGHT.row * results.length + WIDTH.margin / 2
  const labels = results.map((result, row) =>
    drawRow(result, row, [`<text x="-10" y="11" text-anchor="end">${result.contender.name}</text>`]),
  )
  const panels = PANELS.map(([measure, title, note], column) =>
    group(column * WIDTH.panel, 0, [
      `<text font-size="14" font-weight="bold" y="32">${title}</text><text y="50">${note}</text>`,
      ...drawBars(measure, results),
    ]),
  )
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    '<title>A shop on PostgreSQL and Redis, with @wrap, with its peers and with no cache</title>',
    `<style>${DARK_STYLE}\n</style>`,
    `<rect ${PAPER} width="${width}" height="${height}" rx="8"/>`,
    `<g ${INK} font-family="system-ui, sans-serif" font-size="12" transform="translate(${WIDTH.margin + WIDTH.labels} 0)">`,
    ...labels,
    ...panels,
    '</g>',
    '</svg>\n',
  ].join('\n')
}

function drawBars(measure: Measure, results: readonly Result[]): string[] {
  const scale = scaleFor(measure, results)
  return results.map((result, row) => {
    const value = measure.of(result)
    if (Number.isNaN(value)) return drawRow(result, row, [`<text y="11">${FAILED}</text>`])
    const length = Math.ceil(Math.min(value / scale, 1) * WIDTH.longestBar)
    return drawRow(result, row, [
      `<rect ${result.contender.role === 'ours' ? OUR_BAR : BAR} width="${length}" height="14"/>`,
      value > scale ? `<path ${PAPER} d="M${length - 14} -1h5l-6 16h-5z"/>` : '',
      `<text x="${length + 6}" y="11">${measure.format(value)}</text>`,
    ])
  })
}

/** One peer far beyond the rest would flatten all the other bars, so its bar is broken off. Ours never is. */
function scaleFor(measure: Measure, results: readonly Result[]): number {
  const [first, second] = results.filter(({ repeats }) => repeats).sort((a, b) => measure.of(b) - measure.of(a))
  const isOutlier = first?.contender.role !== 'ours' && measure.of(first) > 5 * measure.of(second)
  return (isOutlier && 1.25 * measure.of(second)) || measure.of(first) || 1
}

function drawRow({ contender }: Result, row: number, parts: readonly string[]): string {
  return group(0, HEIGHT.head + row * HEIGHT.row, parts, contender.role === 'ours')
}

function group(x: number, y: number, parts: readonly string[], bold = false): string {
  return `<g${bold ? ' font-weight="bold"' : ''} transform="translate(${x} ${y})">${parts.join('')}</g>`
}
