import { Inject, type MiddlewareConsumer, Module, type NestModule, type OnApplicationShutdown } from '@nestjs/common'
import { ModuleRef } from '@nestjs/core'
import { CACHE, type Cache, createCache } from '@wrap/cache'
import { configure } from '@wrap/core'
import { fromNest } from '@wrap/core/adapters'
import { currentUser, identifyUser } from './current-user.js'
import { OrdersController } from './orders.controller.js'
import { OrdersService } from './orders.service.js'

@Module({
  controllers: [OrdersController],
  providers: [OrdersService, { provide: CACHE, useFactory: () => createCache({ keySpecifier: currentUser }) }],
})
export class AppModule implements NestModule, OnApplicationShutdown {
  // In the constructor, so that the container is in place before any provider's `onModuleInit` runs.
  constructor(
    @Inject(ModuleRef) moduleRef: ModuleRef,
    @Inject(CACHE) private readonly cache: Cache,
  ) {
    configure({ container: fromNest(moduleRef) })
  }

  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(identifyUser).forRoutes(OrdersController)
  }

  onApplicationShutdown(): Promise<void> {
    return this.cache.close()
  }
}
