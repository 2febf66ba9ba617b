import { Injectable } from '@nestjs/common'
import { Cache } from '@wrap/cache'
import { currentUser } from './current-user.js'

export interface Order {
  readonly user: string
  readonly shop: string
  readonly item: string
}

@Injectable()
export class OrdersService {
  readonly #orders: Order[] = []

  /** The key does not name the user: the cache's `keySpecifier` adds that to every key. */
  @Cache({ key: 'orders:{shop}', ttl: '5m' })
  async list(shop: string): Promise<Order[]> {
    return this.#orders.filter((order) => order.shop === shop && order.user === currentUser())
  }

  @Cache({ invalidates: ['orders:{shop}'] })
  async place(shop: string, item: string): Promise<void> {
    this.#orders.push({ user: currentUser(), shop, item })
  }
}
