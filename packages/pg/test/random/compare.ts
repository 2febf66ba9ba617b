import { AsyncResource } from 'node:async_hooks'
import pg from 'pg'
import { onTestFinished, vi } from 'vitest'
import { Chance } from '../../../cache/test/simulation/chance.js'
import { connect, startApp } from '../support/database.js'
import { randomQuery } from './queries.js'
import { GROUPS, IDS, SCHEMA, VALUES } from './schema.js'
import { randomInsert, randomWrites } from './writes.js'

const QUERIES_AT_ONCE = 40
/** Methods that make several of those queries, so that they share entries. */
const COMPOSITES = 20
/** After this many writes, other queries take over. */
const ROUNDS = 10
const BEGINS = ['BEGIN', 'BEGIN ISOLATION LEVEL REPEATABLE READ', 'BEGIN ISOLATION LEVEL REPEATABLE READ']

/** A broken constraint, or a statement in a transaction that one has aborted. */
const ignoreRefusal = (error) => (/^(23|25P02|3B001)/.test(error.code) ? undefined : Promise.reject(error))
const sorted = (rows) => JSON.stringify(rows.map((row) => JSON.stringify(row)).sort())

function randomMethods(dice, group) {
  const queries = Array.from({ length: QUERIES_AT_ONCE }, () => randomQuery(dice, group))
  const withOtherValues = (query) => ({
    ...query,
    values: query.values.map((value) => (typeof value === 'number' ? dice.pick(VALUES) : value)),
  })
  // It takes the snapshot, and few writes touch it.
  const opener = { text: 'SELECT a FROM parent WHERE id = 6', values: [] }
  const composite = () =>
    dice.chance(0.4)
      ? { begin: dice.pick(BEGINS), queries: [dice.pick([opener, opener, dice.pick(queries)]), dice.pick(queries)] }
      : { queries: [withOtherValues(dice.pick(queries)), dice.pick(queries)] }
  return [...queries.map((query) => ({ queries: [query] })), ...Array.from({ length: COMPOSITES }, composite)]
}

async function run(client, { queries, begin }) {
  const answers = []
  if (begin) await client.query(begin)
  for (const query of queries) answers.push(sorted((await client.query({ ...query, rowMode: 'array' })).rows))
  if (begin) await client.query('COMMIT')
  return answers.join('\n')
}

/** Has `meanwhile` run before and after each statement that the client really sends, the tracker's lookups too. */
function interpose(client, meanwhile) {
  const { query } = pg.Client.prototype
  const spy = vi.spyOn(pg.Client.prototype, 'query').mockImplementation(function (...call) {
    if (this !== client) return query.apply(this, call)
    return meanwhile(call[0].text ?? call[0]).then(() => query.apply(this, call).finally(() => meanwhile()))
  })
  onTestFinished(() => spy.mockRestore())
  return spy
}

/** Calls random methods through the cache and past it, between random writes. It stops at the first that differs. */
export async function compareAtRandom(createDatabase, { seed, reads, ...options }) {
  const dice = new Chance(seed)
  const { url, other, warnings } = await createDatabase(SCHEMA)
  const app = await startApp(url, options)
  const [reader, writer] = [await connect(url, app.tracker.pg), await connect(url, app.tracker.pg)]
  const outcome = { reads: 0, hits: 0, asked: 0, sent: 0, lookups: 0, races: 0, stale: undefined, warnings }
  let [group, writes, isRacing] = []

  async function write(mayTruncate) {
    const client = dice.chance(0.2) ? other : writer
    writes = randomWrites(dice, group).filter((statement) => mayTruncate || !statement.includes('TRUNCATE'))
    for (const statement of writes) await client.query(statement).catch(ignoreRefusal)
    if (client === other) await app.tracker.sync()
  }
  // The writes are no part of the load that they race with.
  const outside = new AsyncResource('race')
  const spy = interpose(reader, async (text = '') => {
    if (/^SELECT "/.test(text)) outcome.lookups++
    else if (/^\(?(WITH|SELECT) (?!pg_catalog)/.test(text)) outcome.sent++
    if (!isRacing || !dice.chance(0.5)) return
    outcome.races++
    await outside.runInAsyncScope(write)
  })

  async function read(method) {
    let hasRun = false
    const answer = await app.cache.remember(JSON.stringify(method), () => {
      hasRun = true
      outcome.asked += method.queries.length
      return run(reader, method)
    })
    return { answer, hasRun }
  }

  while (outcome.reads < reads) {
    group = dice.pick(GROUPS)
    const inserts = group.tables.flatMap((table) => IDS.map((id) => randomInsert(dice, table, id)))
    await other.query(`TRUNCATE ${group.tables} CASCADE; ${inserts.join(';')}`)
    await app.tracker.sync()
    const methods = randomMethods(dice, group)
    spy.mockClear()

    for (let round = 0; round < ROUNDS; round++) {
      await write(true)
      for (const method of methods) {
        isRacing = dice.chance(method.begin || method.queries[0].hasLinks ? 0.15 : 0.01)
        if (isRacing) await app.cache.invalidate(JSON.stringify(method)).then(() => read(method))
        isRacing = false
        const [{ answer, hasRun }, truth] = await Promise.all([read(method), run(other, method)]).catch((error) => {
          throw new Error(`${error.message}\n${JSON.stringify(method)}`)
        })
        outcome.reads++
        if (!hasRun) outcome.hits++
        if (answer !== truth) return { ...outcome, stale: { method, writes, answer, truth } }
      }
    }
  }
  return outcome
}
