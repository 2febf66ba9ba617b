import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { createRedisCache } from '@wrap/cache/redis'
import { setupSql } from '@wrap/pg'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { skipRedis, startRedis, until } from '../../../cache/test/support/servers.js'
import { buildRelease } from '../../../compat/test/slow/support/release.ts'
import {
  changeUrl,
  connect,
  count,
  createOwned,
  schemaOf,
  skipPostgres,
  startApp,
  usePostgres,
} from '../support/database.js'

const TABLES = ['a', 'b', 'c']
const SCHEMA = `${TABLES.map(
  (table) => `CREATE TABLE ${table} (id int PRIMARY KEY, n int); INSERT INTO ${table} SELECT generate_series(0, 3), 0;`,
).join('')}
  CREATE TABLE quiet AS SELECT 'old' AS word;`

describe.skipIf(skipPostgres || skipRedis)('a database with setup 1', () => {
  const createDatabase = usePostgres()
  let folder
  let old
  beforeAll(async () => {
    folder = await buildRelease('f794ddc', 'pg')
    const load = (path) => import(join(folder, 'packages', path))
    old = { ...(await load('pg/dist/index.js')), ...(await load('cache/dist/redis/index.js')) }
  })
  afterAll(() => rmSync(folder, { recursive: true }))

  test.for(['the owner', 'a superuser'])('is upgraded by %s under load, and no write is lost', async (who) => {
    const redis = await startRedis()
    onTestFinished(redis.dispose)
    const { url, other, owner, asOwner, role } = await createOwned(createDatabase, SCHEMA)
    const migrator = who === 'the owner' ? owner : other
    await migrator.query(old.setupSql())
    await other.query(`CREATE ROLE app_${role} LOGIN; GRANT ALL ON ALL TABLES IN SCHEMA public TO app_${role};
      GRANT USAGE ON SCHEMA wrap_pg TO app_${role}; GRANT EXECUTE ON FUNCTION wrap_pg.poll TO app_${role}`)
    const asApp = changeUrl(url, { username: `app_${role}` })
    const options = { timeout: '20s' }
    const before = await startApp(asApp, { cache: old.createRedisCache(redis.url, options), track: old.trackPostgres })
    const queries = TABLES.flatMap((table) => [0, 1, 2, 3].map((id) => [`SELECT n FROM ${table} WHERE id = $1`, id]))
    for (const query of [...queries, ['TABLE quiet']]) await before.prime(...query)
    // Only the outbox knows of this.
    await owner.query("UPDATE quiet SET word = 'new'")

    let isLoaded = true
    const written = [0, 0, 0, 0]
    const load = Promise.all(
      written.map(async (_, id) => {
        const client = await connect(asOwner)
        while (isLoaded) {
          await client.query('BEGIN')
          for (const table of id % 2 ? TABLES : TABLES.toReversed())
            await client.query(`UPDATE ${table} SET n = n + 1 WHERE id = $1`, [id])
          await client.query('COMMIT')
          written[id]++
        }
      }),
    )
    onTestFinished(() => {
      isLoaded = false
    })
    await until('the load is on', () => written.every(Boolean))
    await migrator.query(setupSql())
    await expect(before.tracker.sync()).rejects.toMatchObject({ code: 'PG_SETUP' })
    expect(await before.isStored('TABLE quiet')).toBe(false)

    const after = await startApp(asApp, { cache: createRedisCache(redis.url, options), poll: '20ms' })
    expect(await after.read('TABLE quiet')).toEqual([['new']])
    await until('the outbox is gone', async () => {
      const floor = [...written]
      await after.tracker.sync()
      for (const [text, id] of queries) expect((await after.read(text, id))[0][0]).toBeGreaterThanOrEqual(floor[id])
      return !(await count(other, "pg_class WHERE relname = 'outbox'"))
    })
    isLoaded = false
    await load
    await after.tracker.sync()
    for (const [text, id] of queries) {
      expect(await after.read(text, id)).toEqual([[written[id]]])
      await until('it is stored', () => after.isStored(text, id))
    }

    const fresh = await createOwned(createDatabase, SCHEMA + setupSql())
    const definitions = async ({ url }) => (await schemaOf(url)).replace(/^(GRANT|REVOKE|--).*|owner_test_\w+|\n/gm, '')
    expect(await definitions({ url })).toBe(await definitions(fresh))
  })
})
