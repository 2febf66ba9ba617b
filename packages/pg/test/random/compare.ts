import { Chance } from '../../../cache/test/simulation/chance.js'
import { connect, startApp } from '../support/database.js'
import { randomQuery } from './queries.js'
import { GROUPS, IDS, SCHEMA } from './schema.js'
import { randomInsert, randomWrites } from './writes.js'

const QUERIES_AT_ONCE = 50
/** After this many writes, other queries take over. */
const ROUNDS = 10

/** A broken constraint, or a statement in a transaction that one has aborted. */
const ignoreRefusal = (error) => (/^(23|25P02|3B001)/.test(error.code) ? undefined : Promise.reject(error))
const sorted = (rows) => JSON.stringify(rows.map((row) => JSON.stringify(row)).sort())

/** Reads random queries through the cache and past it, between random writes. It stops at the first that differs. */
export async function compareAtRandom(createDatabase, { seed, reads, track }) {
  const dice = new Chance(seed)
  const { url, other, warnings } = await createDatabase(SCHEMA)
  const app = await startApp(url, { track })
  const writer = await connect(url, app.tracker.pg)
  const outcome = { reads: 0, hits: 0, stale: undefined, warnings }

  while (outcome.reads < reads) {
    const group = dice.pick(GROUPS)
    const inserts = group.tables.flatMap((table) => IDS.map((id) => randomInsert(dice, table, id)))
    await other.query(`TRUNCATE ${group.tables} CASCADE; ${inserts.join(';')}`)
    await app.tracker.sync()
    const queries = Array.from({ length: QUERIES_AT_ONCE }, () => randomQuery(dice, group))

    for (let round = 0; round < ROUNDS; round++) {
      const [client, writes] = [dice.chance(0.2) ? other : writer, randomWrites(dice, group)]
      for (const statement of writes) await client.query(statement).catch(ignoreRefusal)
      if (client === other) await app.tracker.sync()

      for (const { text, values } of queries) {
        const runs = app.runs
        const truth = other.query({ text, values, rowMode: 'array' })
        const [cached, { rows }] = await Promise.all([app.read(text, ...values), truth]).catch((error) => {
          throw new Error(`${error.message}\n${text}`)
        })
        outcome.reads++
        if (app.runs === runs) outcome.hits++
        if (sorted(cached) !== sorted(rows)) return { ...outcome, stale: { text, values, writes, cached, rows } }
      }
    }
  }
  return outcome
}
