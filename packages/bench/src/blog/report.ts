import { describeEnvironment, redisVersion } from '../report/environment.js'
import { digits, FAILED, formatTime, whole } from '../report/format.js'
import { rewriteSections } from '../report/page.js'
import { type Table, toMarkdown } from '../report/table.js'
import { SIZES } from './data.js'
import { type Figures, figuresOf } from './figures.js'
import { PROCESSES, type Run, UNCACHED } from './measure.js'
import { CALLERS } from './visit.js'

const LEASED = 'Redis and a leased tier'
const LABELS: Record<string, string> = {
  post: 'A post',
  comments: 'Its comments',
  byTag: 'Posts by tag',
  byAuthor: 'Posts by author',
  feed: 'A feed',
  profile: 'A profile',
  popularTags: 'Popular tags',
}

const percent = (part: number, all: number): string => `${whole((100 * part) / all)}%`

export function tablesOf(run: Run): Record<'summary' | 'times' | 'reads' | 'targets', Table> {
  const all = Array.from(run.rows, ([name, turns]) => ({ name, figures: turns && figuresOf(run, turns) }))
  const [plain, leased] = [UNCACHED, LEASED].map((row) => all.find(({ name }) => name === row)?.figures)
  const ratio = ({ cost }: Figures, what: keyof Figures['cost']): number =>
    cost[what] / (plain?.cost[what] ?? Number.NaN)
  const table = (title: string, head: string[], cells: (figures: Figures, isPlain: boolean) => string[]): Table => ({
    title,
    rows: [
      ['', ...head],
      ...all.map(({ name, figures }) => [name, ...(figures ? cells(figures, figures === plain) : [FAILED])]),
    ],
  })
  const costs = ['queries', 'postgres', 'application'] as const
  const target = (what: string, reached: number, isMet: boolean): string[] => [
    what,
    digits(reached),
    isMet ? 'met' : 'missed',
  ]
  const atMost = (what: string, reached: number, most: number): string[] =>
    target(`${what} ≤ ${most}`, reached, reached <= most)

  return {
    summary: table(
      'The blog, against no cache',
      ['reads that hit', 'queries', "PostgreSQL's time", "the application's time", 'stale answers'],
      (figures, isPlain) => [
        isPlain ? '–' : percent(figures.hits, figures.reads),
        ...costs.map((what) => (isPlain ? '1' : ratio(figures, what).toFixed(2))),
        isPlain ? '–' : `${figures.stale} of ${whole(figures.compared)}`,
      ],
    ),
    times: table(
      'For each request',
      ['queries', 'PostgreSQL CPU', 'application CPU', 'Redis CPU'],
      ({ cost }, isPlain) => [
        digits(cost.queries),
        ...[cost.postgres, cost.application].map((time) => formatTime(time * 1e6)),
        isPlain ? '–' : formatTime(cost.redis * 1e6),
      ],
    ),
    reads: {
      title: 'With the leased tier',
      rows: [
        ['read', 'share of reads', 'could hit', 'hit'],
        ...(leased ? [...leased.byKind, ['All', leased] as const] : []).map(([kind, { reads, couldHit, hits }]) => [
          LABELS[kind] ?? kind,
          percent(reads, leased?.reads ?? 0),
          percent(couldHit, reads),
          percent(hits, reads),
        ]),
      ],
    },
    targets: {
      title: 'Targets, with the leased tier',
      rows: [
        ['target', 'reached', ''],
        ...(leased
          ? [
              atMost('Stale answers', leased.stale, 0),
              atMost('Queries', ratio(leased, 'queries'), 0.55),
              atMost("PostgreSQL's time", ratio(leased, 'postgres'), 0.55),
              atMost("The application's time", ratio(leased, 'application'), 1),
              target(
                'Hits, of those that could ≥ 0.75',
                leased.hits / leased.couldHit,
                leased.hits >= 0.75 * leased.couldHit,
              ),
            ]
          : []),
      ],
    },
  }
}

export function describeRun({ schedule: { turn, warmUp, timed }, postgresVersion }: Run): string {
  const sizes = Object.entries(SIZES).map(([name, count]) => `${whole(count)} ${name}`)
  return [
    `There are ${PROCESSES} processes and ${CALLERS} callers. The data is drawn as ${sizes.join(', ')}.`,
    `Figures are totals of ${whole(timed * turn)} requests, after ${whole(warmUp * turn)} of warm-up.`,
    describeEnvironment('bench:blog', ['pg'], redisVersion(), `PostgreSQL ${postgresVersion}`, 'Prisma 7'),
  ].join('\n')
}

export function writeDocs(run: Run): void {
  const { summary, times, reads } = tablesOf(run)
  rewriteSections('README.md', { blog: toMarkdown(summary) })
  rewriteSections('docs/postgres.md', { blog: toMarkdown(summary), reads: toMarkdown(reads) })
  rewriteSections('docs/benchmarks.md', { blog: `${toMarkdown(times)}\n\n${describeRun(run)}` })
}
