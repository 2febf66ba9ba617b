import { Global, Inject, Module, type OnApplicationShutdown } from '@nestjs/common'
import { CACHE, type Cache } from '@wrap/cache'
import { Tracker, trackPostgres } from '@wrap/pg'
import pg from 'pg'

/** Import it beside `WrapModule`. At shutdown the pool ends first, then the tracker, and then the cache. */
@Global()
@Module({
  providers: [
    {
      provide: Tracker,
      inject: [CACHE],
      useFactory: (cache: Cache) => trackPostgres({ cache, connection: process.env.DATABASE_URL }),
    },
    {
      provide: pg.Pool,
      inject: [Tracker],
      useFactory: (tracker: Tracker) => new tracker.pg.Pool({ connectionString: process.env.DATABASE_URL }),
    },
  ],
  exports: [Tracker, pg.Pool],
})
export class DatabaseModule implements OnApplicationShutdown {
  constructor(@Inject(pg.Pool) private readonly pool: pg.Pool) {}

  onApplicationShutdown(): Promise<void> {
    return this.pool.end()
  }
}
