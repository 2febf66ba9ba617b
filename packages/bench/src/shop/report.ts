import { writeFileSync } from 'node:fs'
import { describeEnvironment, redisVersion } from '../report/environment.js'
import { whole } from '../report/format.js'
import { REPOSITORY, rewriteSections } from '../report/page.js'
import { type Table, toMarkdown } from '../report/table.js'
import { summarize } from '../run/statistics.js'
import { drawChart } from './chart.js'
import { bentocache, cacheManager, leasedParts, parts } from './contenders.js'
import type { Run } from './measure.js'
import {
  type Measure,
  milliseconds,
  PACED,
  perSecond,
  type Result,
  readP50,
  SATURATED,
  staleReads,
  writeP50,
} from './result.js'
import { CARTS, CATEGORIES, PRODUCTS } from './shop.js'
import { ARRIVALS_A_SECOND, CALLERS, MIX, PROCESSES } from './workload.js'

const PEERS = ['bentocache', 'cacheable', 'async-cache-dedupe', 'cache-manager']

function tableOf(title: string, measures: readonly Measure[], results: readonly Result[]): Table {
  const rows = results.map((result) => [result.contender.name, ...measures.map(({ describe }) => describe(result))])
  return { title, rows: [['', ...measures.map((measure) => measure.title)], ...rows] }
}

export function tablesOf({ results }: Run): Table[] {
  return [
    tableOf(
      `At saturation, with ${CALLERS} callers in each process. Stale reads are of both phases:`,
      SATURATED,
      results,
    ),
    tableOf(
      `At a fixed rate of ${whole(ARRIVALS_A_SECOND)} requests a second, with processor time for each:`,
      PACED,
      results,
    ),
  ]
}

export function describeRun({ schedule, results, network }: Run): string {
  const repeats = results.flatMap((result) => result.repeats ?? [])
  if (!network || repeats.length === 0) return 'No contender came through.'
  const held = (load: 'paced' | 'saturated'): string =>
    milliseconds(summarize(repeats.map((each) => each[load].delay)).median)
  return [
    `Figures are medians of ${schedule.repeats} repeats, in which each phase is timed for ${schedule.timed / 1000} s.`,
    `An idle round trip to Redis took ${milliseconds(network.redis)}, and one to PostgreSQL ${milliseconds(network.postgres)}.`,
    `The relay's part was ${held('paced')} at the fixed rate, and ${held('saturated')} at saturation.`,
    describeEnvironment('bench:shop', PEERS, redisVersion(), `PostgreSQL ${network.postgresVersion}`),
  ].join('\n')
}

function describeWorkload(): string {
  const mix = MIX.map(([percent, words]) => `${words} ${percent}%`)
  const rows = `${whole(PRODUCTS)} products in ${CATEGORIES} categories, and ${whole(CARTS)} carts`
  return `There are ${PROCESSES} processes, ${rows}.\nThe requests are: ${mix.join(', ')}.`
}

/** With a tier and without, ours beside the fastest peer of that kind, all on one plan. */
function headlineOf(results: readonly Result[]): Table {
  const shown = [leasedParts, bentocache, parts, cacheManager].flatMap((wanted) =>
    results.filter(({ contender }) => contender === wanted),
  )
  return tableOf('', [perSecond, readP50, writeP50, staleReads], shown)
}

export function writeDocs(run: Run): void {
  const tables = tablesOf(run).map((table) => `${table.title}\n\n${toMarkdown(table)}`)
  rewriteSections('README.md', { shop: toMarkdown(headlineOf(run.results)) })
  rewriteSections('docs/benchmarks.md', { shop: [describeWorkload(), ...tables, describeRun(run)].join('\n\n') })
  writeFileSync(new URL('docs/benchmarks.svg', REPOSITORY), drawChart(run.results))
}
