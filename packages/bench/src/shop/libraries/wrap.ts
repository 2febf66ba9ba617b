import { Cache, CacheEach } from '@wrap/cache'
import { open as openCache } from '../../cache/libraries/wrap.js'
import { TTL } from '../../peers/peer.js'
import { Database } from '../database.js'
import { cacheSetupOf, type Setup } from '../library.js'
import {
  type Cart,
  fillCart,
  type LineChange,
  type MovedProduct,
  type Product,
  productIdsOf,
  type Shop,
} from '../shop.js'

class Common {
  constructor(protected readonly database: Database) {}

  @Cache({ key: 'product:{id}', ttl: TTL })
  product(id: number): Promise<Product> {
    return this.database.product(id)
  }

  @CacheEach({ key: 'product:{ids[*]}', by: 'id', ttl: TTL })
  products(ids: number[]): Promise<Product[]> {
    return this.database.products(ids)
  }

  @Cache({ invalidates: ['cart:{id}'] })
  changeCart(id: number, change: LineChange): Promise<number> {
    return this.database.changeCart(id, change)
  }
}

/** The peers' plan: keys only, a write names the lists of its product, and each call puts a cart together from its parts. */
class ShopFromParts extends Common implements Shop {
  @Cache({ key: 'list:{category}', ttl: TTL })
  list(category: number): Promise<Product[]> {
    return this.database.list(category)
  }

  @Cache({ key: 'cart:{id}', ttl: TTL })
  bareCart(id: number): ReturnType<Database['bareCart']> {
    return this.database.bareCart(id)
  }

  async cart(id: number): Promise<Cart> {
    const cart = await this.bareCart(id)
    return fillCart(cart, await this.products(productIdsOf(cart)))
  }

  @Cache({ invalidates: ['product:{id}', 'list:{return.category}'] })
  setPrice(id: number, cents: number): Promise<Product> {
    return this.database.setPrice(id, cents)
  }

  @Cache({ invalidates: ['product:{id}', 'list:{return.formerCategory}', 'list:{return.category}'] })
  move(id: number, step: number): Promise<MovedProduct> {
    return this.database.move(id, step)
  }
}

/**
 * As the manual has it: a list takes tags from its result, and a cart depends on the cached calls that it makes. So no write
 * names a cart that it did not change, and only a move names a list.
 */
class NestedShop extends Common implements Shop {
  @Cache({ key: 'list:{category}', ttl: TTL, tags: ['product-{return[*].id}'] })
  list(category: number): Promise<Product[]> {
    return this.database.list(category)
  }

  @Cache({ key: 'cart:{id}', ttl: TTL })
  async cart(id: number): Promise<Cart> {
    const cart = await this.database.bareCart(id)
    return fillCart(cart, await this.products(productIdsOf(cart)))
  }

  @Cache({ invalidates: ['product:{id}'], invalidatesTags: ['product-{id}'] })
  setPrice(id: number, cents: number): Promise<Product> {
    return this.database.setPrice(id, cents)
  }

  @Cache({ invalidates: ['product:{id}', 'list:{return.category}'], invalidatesTags: ['product-{id}'] })
  move(id: number, step: number): Promise<MovedProduct> {
    return this.database.move(id, step)
  }
}

export async function open(setup: Setup): Promise<Shop> {
  await openCache(cacheSetupOf(setup))
  return new (setup.plan === 'parts' ? ShopFromParts : NestedShop)(await Database.open(setup.postgresUrl))
}
