// Use db() in every query: it gives the current transaction, or else the pool.
// transaction(work) opens a transaction, or inside one, a savepoint.

import { AsyncLocalStorage } from 'node:async_hooks'
import { aroundTransaction } from '@wrap/cache'
import pg from 'pg'

export const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 10 })
// Without these, a connection that the server ends crashes the process.
pool.on('error', () => {}).on('connect', (client) => client.on('error', (error) => console.error(error.message)))
const current = new AsyncLocalStorage<{ client: pg.PoolClient; isOpen: boolean }>()

export function db() {
  const scope = current.getStore()
  if (scope && !scope.isOpen) throw new Error('The transaction has ended')
  return scope?.client ?? pool
}

export function transaction<Result>(work: () => Promise<Result>): Promise<Result> {
  return aroundTransaction(async () => {
    if (current.getStore())
      return between('SAVEPOINT nested', work, 'RELEASE nested', 'ROLLBACK TO nested; RELEASE nested')
    const scope = { client: await pool.connect(), isOpen: true }
    try {
      // After a swallowed error, COMMIT alone would roll back without a word.
      return await current.run(scope, () => between('BEGIN', work, 'SELECT 1; COMMIT', 'ROLLBACK'))
    } finally {
      scope.client.release(!scope.isOpen) // one that could not roll back is closed
      scope.isOpen = false
    }
  })
}

async function between<Result>(begin: string, work: () => Promise<Result>, commit: string, rollBack: string) {
  await db().query(begin)
  try {
    const result = await work()
    await db().query(commit)
    return result
  } catch (error) {
    const scope = current.getStore()!
    await scope.client.query(rollBack).catch(() => (scope.isOpen = false))
    throw error
  }
}
