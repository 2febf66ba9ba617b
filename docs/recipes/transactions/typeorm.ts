// Use db() in every query: it gives the current transaction, or else the pool.
// transaction(work) opens a transaction, or inside one, a savepoint.
// Add your entities, call dataSource.initialize() at start-up, and list the entities in the cache's classes.

import { AsyncLocalStorage } from 'node:async_hooks'
import { aroundTransaction } from '@wrap/cache'
import { DataSource, type EntityManager } from 'typeorm'

export const dataSource = new DataSource({ type: 'postgres', url: process.env.DATABASE_URL, poolSize: 10 })
const current = new AsyncLocalStorage<EntityManager>()

export const db = () => current.getStore() ?? dataSource.manager

export function transaction<Result>(work: () => Promise<Result>): Promise<Result> {
  return aroundTransaction(() => db().transaction((manager) => current.run(manager, work)))
}
