import { toText } from '../report/table.js'
import { choose, readCommandLine } from '../run/command-line.js'
import { Progress } from '../run/progress.js'
import { measure, ROWS, type Schedule, UNCACHED } from './measure.js'
import { describeRun, tablesOf, writeDocs } from './report.js'

const USAGE = `pnpm bench:blog [row...] [--quick] [--write]
  row      runs the rows whose name contains this, beside the one with no cache
  --quick  sends fewer requests
  --write  rewrites the figures in README.md, docs/postgres.md and docs/benchmarks.md`

const FULL: Schedule = { turn: 1000, warmUp: 10, timed: 20 }
const QUICK: Schedule = { turn: 1000, warmUp: 5, timed: 5 }

const { names, quick, write } = readCommandLine(USAGE, {}, ({ positionals, values }) => {
  if (values.against) throw new Error('The blog runs only on this checkout.')
  return { ...values, names: new Set([UNCACHED, ...choose(Object.keys(ROWS), positionals)]) }
})

const progress = new Progress()
const run = await measure([...names], quick ? QUICK : FULL, progress)
progress.end()
console.log([...Object.values(tablesOf(run)).map(toText), describeRun(run)].join('\n\n'))
if (write) writeDocs(run)
