// No method names a tag or an invalidation: the queries say what a result depends on, and the database what changed.
import { Cache, CacheEach } from '@wrap/cache'
import { setupSql, trackPostgres } from '@wrap/pg'
import pg from 'pg'
import { open as openCache } from '../../cache/libraries/wrap.js'
import { TTL } from '../../peers/peer.js'
import { Database } from '../database.js'
import { cacheSetupOf, type Setup } from '../library.js'
import { type Cart, fillCart, type Product, productIdsOf, type Shop } from '../shop.js'

class TrackedShop implements Shop {
  constructor(private readonly database: Database) {}

  @Cache({ key: 'product:{id}', ttl: TTL })
  product(id: number): Promise<Product> {
    return this.database.product(id)
  }

  @CacheEach({ key: 'product:{ids[*]}', by: 'id', ttl: TTL })
  products(ids: number[]): Promise<Product[]> {
    return this.database.products(ids)
  }

  @Cache({ ttl: TTL })
  list(category: number): Promise<Product[]> {
    return this.database.list(category)
  }

  @Cache({ ttl: TTL })
  async cart(id: number): Promise<Cart> {
    const cart = await this.database.bareCart(id)
    return fillCart(cart, await this.products(productIdsOf(cart)))
  }

  setPrice: Shop['setPrice'] = (id, cents) => this.database.setPrice(id, cents)
  move: Shop['move'] = (id, step) => this.database.move(id, step)
  changeCart: Shop['changeCart'] = (id, change) => this.database.changeCart(id, change)
}

export async function prepare(postgresUrl: string): Promise<void> {
  const client = new pg.Client(postgresUrl)
  await client.connect()
  await client.query(setupSql()).finally(() => client.end())
}

export async function open(setup: Setup): Promise<Shop> {
  const tracker = await trackPostgres({ cache: await openCache(cacheSetupOf(setup)), connection: setup.postgresUrl })
  return new TrackedShop(await Database.open(setup.postgresUrl, tracker.pg))
}
