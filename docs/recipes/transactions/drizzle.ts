// Use db() in every query: it gives the current transaction, or else the pool.
// transaction(work) opens a transaction, or inside one, a savepoint.

import { AsyncLocalStorage } from 'node:async_hooks'
import { aroundTransaction } from '@wrap/cache'
import { drizzle, type NodePgQueryResultHKT } from 'drizzle-orm/node-postgres'
import type { PgDatabase } from 'drizzle-orm/pg-core'
import pg from 'pg'

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 10 })
// Without these, a connection that the server ends crashes the process.
pool.on('error', () => {}).on('connect', (client) => client.on('error', (error) => console.error(error.message)))
const connect = (client: pg.Pool | pg.PoolClient) => drizzle(client) // add your options here
export const database = connect(pool)
const current = new AsyncLocalStorage<{ tx: PgDatabase<NodePgQueryResultHKT>; isOpen: boolean }>()

export function db() {
  const scope = current.getStore()
  if (scope && !scope.isOpen) throw new Error('The transaction has ended')
  return scope?.tx ?? database
}

export function transaction<Result>(work: () => Promise<Result>): Promise<Result> {
  return aroundTransaction(async () => {
    // Given the pool, Drizzle would never release a connection whose BEGIN fails.
    const client = current.getStore() ? undefined : await pool.connect()
    try {
      return await (client ? connect(client) : db()).transaction((tx) => {
        const scope = { tx, isOpen: true }
        return current.run(scope, async () => await work()).finally(() => (scope.isOpen = false))
      })
    } finally {
      client?.release()
    }
  })
}
