import { execFile } from 'node:child_process'
import { setTimeout } from 'node:timers/promises'
import { promisify } from 'node:util'
import type pg from 'pg'
import { timeOfPostgres } from '../run/processor-time.js'
import { postgresProgram } from '../run/servers.js'

/** A database with the benchmark's tables, and a client of another program's. */
export interface Subject {
  readonly url: string
  readonly client: pg.Client
}

export const TABLES = 500
export const COLUMNS = 20
const ROWS = 10_000
const IDLE_SECONDS = 5

export async function createTables(client: pg.Client): Promise<void> {
  for (let index = 0; index < TABLES; index++) {
    await client.query(`CREATE TABLE t${index} (id int PRIMARY KEY, parent int, n int, title text);
      CREATE INDEX ON t${index} (parent)`)
  }
  await client.query(`INSERT INTO t0 SELECT id, id % 100, 0, 'title' FROM generate_series(1, ${ROWS}) AS id; ANALYZE`)
}

/** The nanoseconds that an update of one row takes, by pgbench, whose own share is small. */
export async function timeUpdate({ url }: Subject): Promise<number> {
  const options = ['--no-vacuum', '--time=2', '--file=-']
  const running = promisify(execFile)(postgresProgram('pgbench'), [...options, url])
  running.child.stdin?.end(`\\set id random(1, ${ROWS})\nUPDATE t0 SET n = n + 1 WHERE id = :id;\n`)
  return 1e9 / Number(/^tps = ([\d.]+)/m.exec((await running).stdout)?.[1])
}

/** The nanoseconds that a migration takes which adds columns, one statement each. */
export async function timeMigration({ client }: Subject, round: number): Promise<number> {
  const start = performance.now()
  for (let index = 1; index <= COLUMNS; index++) await client.query(`ALTER TABLE t${index} ADD COLUMN c${round} int`)
  return (performance.now() - start) * 1e6
}

/** The share of a core that the server spends on all other connections to the database. */
export async function shareOfCore({ client }: Subject, meanwhile?: string): Promise<number> {
  const before = await timeOfPostgres(client)
  const start = performance.now()
  while (performance.now() - start < IDLE_SECONDS * 1000) {
    if (meanwhile) await client.query(meanwhile)
    await setTimeout(50)
  }
  return ((await timeOfPostgres(client)) - before) / (performance.now() - start)
}
