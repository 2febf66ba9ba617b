import { Module } from '@nestjs/common'
import { APP_GUARD } from '@nestjs/core'
import { type Cache, createCache } from '@wrap/cache'
import { WrapModule } from '@wrap/cache/nest'
import { createRedisCache } from '@wrap/cache/redis'
import { currentUser, UserGuard } from './current-user.js'
import { OrdersController } from './orders.controller.js'
import { OrdersService } from './orders.service.js'

/** Tests make their caches with these too. */
export const cacheOptions = { keySpecifier: currentUser }

function createOrdersCache(): Cache {
  const url = process.env.REDIS_URL
  return url ? createRedisCache(url, { ...cacheOptions, namespace: 'orders' }) : createCache(cacheOptions)
}

@Module({
  // A factory, so that each application that a test starts has a cache of its own.
  imports: [WrapModule.forRootAsync({ useFactory: () => ({ cache: createOrdersCache() }) })],
  controllers: [OrdersController],
  providers: [OrdersService, { provide: APP_GUARD, useClass: UserGuard }],
})
export class AppModule {}
