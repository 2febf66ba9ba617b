import { readCommand } from './command.js'
import { toText } from './report/table.js'
import { tableOfGroup, tableOfTargets } from './report/tables.js'
import { writeDocs } from './report/write.js'
import { type Figures, measure } from './run/measure.js'
import { elapsed, Progress } from './run/progress.js'

const { groups, quick, write } = readCommand()
const chosen = groups.flatMap((group) => group.cases)

const results = new Map<string, Figures[]>()
const progress = new Progress()
for (const group of groups) {
  for (const benchCase of group.cases) {
    progress.begin(`[${results.size + 1}/${chosen.length}] ${benchCase.id}`)
    results.set(benchCase.id, await measure(benchCase, quick, (step) => progress.step(step)))
  }
  progress.end()
  console.log(`\n${toText(tableOfGroup(group, results))}\n`)
}

if (chosen.some(({ targets }) => targets?.length)) console.log(`\n${toText(tableOfTargets(chosen, results))}\n`)
console.log(`Done in ${elapsed()}. Figures are medians, ± half the distance between the quartiles.`)

if (write) {
  writeDocs(results, quick)
  console.log('Wrote the figures in README.md and docs/benchmarks.md.')
}
