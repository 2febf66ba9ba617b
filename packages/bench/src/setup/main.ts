import { parseArgs } from 'node:util'
import { createCache } from '@wrap/cache'
import { setupSql, trackPostgres } from '@wrap/pg'
import pg from 'pg'
import { describeEnvironment } from '../report/environment.js'
import { digits, formatTime, withSpread } from '../report/format.js'
import { rewriteSections } from '../report/page.js'
import { toMarkdown, toText } from '../report/table.js'
import { startPostgres } from '../run/servers.js'
import { summarize } from '../run/statistics.js'
import { COLUMNS, createTables, type Subject, shareOfCore, TABLES, timeMigration, timeUpdate } from './costs.js'

const { write } = parseArgs({ options: { write: { type: 'boolean' } } }).values
const ROUNDS = 7

async function createSubject(): Promise<Subject> {
  const { url } = await startPostgres()
  const client = new pg.Client(url)
  await client.connect()
  await createTables(client)
  return { url, client }
}

const [plain, tracked] = [await createSubject(), await createSubject()]
await tracked.client.query(setupSql())
// Its own connections are the only others, and must stay open while their time is counted.
const connection = { connectionString: tracked.url, idleTimeoutMillis: 0 }
const tracker = await trackPostgres({ cache: createCache(), connection })

async function compare(title: string, time: (subject: Subject, round: number) => Promise<number>): Promise<string[]> {
  const [without, withSetup]: [number[], number[]] = [[], []]
  for (let round = 0; round < ROUNDS; round++) {
    without.push(await time(plain, round))
    withSetup.push(await time(tracked, round))
    await tracker.sync()
  }
  return [title, ...[without, withSetup].map((times) => withSpread(summarize(times), formatTime))]
}

async function trackerShare(title: string, meanwhile?: string): Promise<string[]> {
  const shares: number[] = []
  while (shares.length < ROUNDS) shares.push(await shareOfCore(tracked, meanwhile))
  return [title, '–', withSpread(summarize(shares), (share) => `${digits(100 * share)}% of a core`)]
}

const rows = [
  ['', 'without the setup', 'with it'],
  await trackerShare('A tracker, on an idle database'),
  await trackerShare('A tracker, with 20 writes a second', 'UPDATE t0 SET n = n + 1 WHERE id = 1'),
  await compare('An update of one row, with two indexes', timeUpdate),
  await compare(`${COLUMNS} times \`ADD COLUMN\``, timeMigration),
]
const { rows: versions } = await plain.client.query('SHOW server_version')
await Promise.all([tracker.close(), plain.client.end(), tracked.client.end()])

const table = { title: "What @wrap/pg's setup costs the database", rows }
const method = [
  `Figures are medians of ${ROUNDS} rounds, with ${TABLES} tables, one tracker and one client on loopback.`,
  'The server does not sync to disk, which would add the same time to both sides.',
  describeEnvironment('bench:setup', [], `PostgreSQL ${Number.parseFloat(versions[0].server_version)}`),
].join('\n')
console.log(`${toText(table)}\n\n${method}`)
if (write) rewriteSections('docs/postgres-setup.md', { costs: `${toMarkdown(table)}\n\n${method}` })
process.exit()
