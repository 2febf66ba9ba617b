// Use db() in every query: it gives the current transaction, or else the pool.
// transaction(work) opens a transaction, or inside one, a savepoint.

import { AsyncLocalStorage } from 'node:async_hooks'
import { aroundTransaction } from '@wrap/cache'
import { Kysely, PostgresDialect, sql } from 'kysely'
import pg from 'pg'

interface Tables {
  users: { id: number; name: string }
}

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 10 })
// Without these, a connection that the server ends crashes the process.
pool.on('error', () => {}).on('connect', (client) => client.on('error', (error) => console.error(error.message)))
export const database = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) })
const current = new AsyncLocalStorage<Kysely<Tables>>()

export const db = () => current.getStore() ?? database

export function transaction<Result>(work: () => Promise<Result>): Promise<Result> {
  if (db().isTransaction) return savepoint(work)
  return aroundTransaction(() => database.transaction().execute((trx) => current.run(trx, work)))
}

async function savepoint<Result>(work: () => Promise<Result>): Promise<Result> {
  await sql`SAVEPOINT nested`.execute(db())
  try {
    const result = await work()
    await sql`RELEASE nested`.execute(db())
    return result
  } catch (error) {
    await sql`ROLLBACK TO nested; RELEASE nested`.execute(db())
    throw error
  }
}
