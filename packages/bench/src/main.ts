import { parseArgs } from 'node:util'
import { cacheGroups } from './cases/cache-cases.js'
import { memoGroups } from './cases/memo-cases.js'
import { drawChart } from './report/chart.js'
import { describeRun } from './report/environment.js'
import { writePage } from './report/page.js'
import { toMarkdown, toText } from './report/table.js'
import { tableOfGroup, tableOfTargets } from './report/tables.js'
import { type Figures, measure } from './run/measure.js'
import { elapsed, Progress } from './run/progress.js'
import { isRedisInstalled } from './run/redis-server.js'
import { needsRedis } from './run/worker-process.js'

const groups = [...memoGroups, ...cacheGroups]
const cases = groups.flatMap((group) => group.cases)

function refuse(problem: string): never {
  console.error(`${problem}

Usage: pnpm bench [filter...] [--quick] [--write]
  filter   runs only the cases whose id contains it
  --quick  takes fewer rounds
  --write  rewrites docs/benchmarks.md and docs/benchmarks.svg

Cases:
${cases.map(({ id }) => `  ${id}`).join('\n')}`)
  process.exit(2)
}

function readCommand(): { filters: string[]; quick: boolean; write: boolean } {
  try {
    const options = { quick: { type: 'boolean' }, write: { type: 'boolean' } } as const
    const { positionals, values } = parseArgs({ options, allowPositionals: true })
    return { filters: positionals, quick: !!values.quick, write: !!values.write }
  } catch (error) {
    refuse((error as Error).message)
  }
}

const { filters, quick, write } = readCommand()
const chosen = cases.filter(({ id }) => filters.length === 0 || filters.some((filter) => id.includes(filter)))
for (const filter of filters) if (!cases.some(({ id }) => id.includes(filter))) refuse(`No case matches '${filter}'.`)
if (write && filters.length > 0) refuse('The page holds the figures of one whole run, so --write takes no filter.')
if (!isRedisInstalled && chosen.some(needsRedis)) {
  refuse('The Redis cases need redis-server on the PATH. For all the others: pnpm bench memo/ core/ cache/')
}

const results = new Map<string, Figures[]>()
const progress = new Progress()
for (const group of groups) {
  const due = group.cases.filter((benchCase) => chosen.includes(benchCase))
  for (const benchCase of due) {
    progress.begin(`[${results.size + 1}/${chosen.length}] ${benchCase.id}`)
    results.set(benchCase.id, await measure(benchCase, quick, (step) => progress.step(step)))
  }
  progress.end()
  if (due.length > 0) console.log(`\n${toText(tableOfGroup(group, results))}\n`)
}

const targets = tableOfTargets(cases, results)
if (chosen.some(({ target }) => target)) console.log(`\n${toText(targets)}\n`)
console.log(`Done in ${elapsed()}. Figures are medians, ± half the distance between the quartiles.`)

if (write) {
  const figures = groups.map((group) => `### ${group.title}\n\n${toMarkdown(tableOfGroup(group, results))}`)
  const sections = { targets: toMarkdown(targets), figures: figures.join('\n\n'), run: describeRun(quick) }
  writePage(sections, drawChart(cases, results))
  console.log('Wrote docs/benchmarks.md and docs/benchmarks.svg.')
}
