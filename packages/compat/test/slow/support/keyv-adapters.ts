import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { startMariaDb, startMemcached } from '../../../../cache/test/support/other-servers.ts'
import { startRedis } from '../../../../cache/test/support/servers.ts'
import { repository } from '../../support/run.ts'
import { createFolder, project } from './outside.ts'

export const require = createRequire(join(project, 'package.json'))

/** These adapters exist for Keyv 5 alone. */
export const { Keyv } = require('keyv')
export const adapter = (name, ...args) => new (require(name).default)(...args)

/** Each starts its server, and makes a Keyv from what that gave. */
export const STORES = {
  Memcached: {
    start: startMemcached,
    open({ port }, options) {
      const store = adapter('@keyv/memcache', `127.0.0.1:${port}`, {
        timeout: 20,
        conntimeout: 20,
        logger: { log() {} },
      })
      return new Keyv(Object.assign(store, { disconnect: () => store.client.close() }), options)
    },
  },
  '@keyv/valkey': {
    start: startRedis,
    open: ({ port }) => new Keyv(adapter('@keyv/valkey', `redis://127.0.0.1:${port}`, { useRedisSets: false })),
  },
  MariaDB: {
    start: () => startMariaDb(/```sql\n(.*?)```/s.exec(readFileSync(join(repository, 'docs/redis.md'), 'utf8'))[1]),
    open: ({ url }) => new Keyv(adapter('@keyv/mysql', url)),
  },
  SQLite: {
    start: () => ({ path: join(createFolder().path, 'cache.sqlite'), dispose() {} }),
    open({ path }) {
      const store = adapter('@keyv/sqlite', `sqlite://${path}`)
      // The suite writes hundreds of thousands of records, and need not wait for the disk.
      void store.query('PRAGMA synchronous = OFF')
      return new Keyv(store)
    },
  },
}
