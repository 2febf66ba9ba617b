import { twinOf } from '../cases/narrow.js'
import { toText } from '../report/table.js'
import { choose, readCommandLine } from '../run/command-line.js'
import { Progress } from '../run/progress.js'
import { isRedisInstalled } from '../run/servers.js'
import { CONTENDERS } from './contenders.js'
import { FULL, measure, QUICK } from './measure.js'
import { describeRun, tablesOf, writeDocs } from './report.js'
import { tableOfTargets } from './targets.js'

const USAGE = `pnpm bench:shop [row...] [--quick] [--against checkout] [--write]
  row        runs the contender with this name, or else all whose name contains it
  --quick    takes fewer repeats
  --against  also runs @wrap as another built checkout has it
  --write    rewrites the figures in README.md and docs/benchmarks.md, and draws docs/benchmarks.svg`

const { chosen, quick, write } = readCommandLine(USAGE, {}, ({ positionals, values }) => {
  if (!isRedisInstalled) throw new Error('This benchmark needs redis-server on the PATH, and PostgreSQL.')
  const { against } = values
  const everyone = CONTENDERS.map(({ name }) => name)
  const names = choose(everyone, positionals)
  const chosen = CONTENDERS.filter(({ name }) => names.has(name)).flatMap((contender) =>
    against && contender.role === 'ours' ? [contender, twinOf(contender, against)] : [contender],
  )
  return { ...values, chosen }
})

const progress = new Progress()
const run = await measure(chosen, quick ? QUICK : FULL, progress)
progress.end()

const tables = [...tablesOf(run), tableOfTargets(run.results)].filter(({ rows }) => rows.length > 1)
console.log([...tables.map(toText), describeRun(run)].join('\n\n'))
if (write) {
  writeDocs(run)
  console.log('Wrote the figures in README.md and docs/benchmarks.md, and drew docs/benchmarks.svg.')
}
