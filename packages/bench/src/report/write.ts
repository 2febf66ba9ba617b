import { cases } from '../cases/groups.js'
import { type Results, roundsOfTime } from '../run/measure.js'
import { OTHERS } from '../worker/copies.js'
import { dependencies, describeEnvironment, redisVersion } from './environment.js'
import { rewriteSections } from './page.js'
import { tableOfSummary } from './summary.js'
import { toMarkdown } from './table.js'

/** With one that a peer wins. */
const IN_README = ['redis/race/2-processes/key', 'memo/hit/path', 'cache/hit', 'redis/hit/1-row/1-caller', 'redis/miss']

export function writeDocs(results: Results, quick: boolean): void {
  const { rounds, times } = roundsOfTime(quick)
  const run = [
    `Times are medians of ${rounds * times} rounds, with ${OTHERS.length} other methods warm.`,
    'Unless the case says otherwise, an entry is a six-field row with two tags, and each caller gets a private copy.',
    describeEnvironment(
      'bench',
      dependencies().filter((name) => !/^(@wrap\/|pg$)/.test(name)),
      redisVersion(),
    ),
  ]
  const inReadme = cases.filter(({ id }) => IN_README.includes(id))
  rewriteSections('README.md', { calls: toMarkdown(tableOfSummary(inReadme, results)) })
  rewriteSections('docs/benchmarks.md', { calls: `${toMarkdown(tableOfSummary(cases, results))}\n\n${run.join('\n')}` })
}
