// A write learns its product's categories from the database, so products and lists need only keys, which are cheaper than
// tags in every peer. It cannot know which carts hold the product: that is what the plans differ in.
import type { LoadMany, Peer, Service } from '../../peers/peer.js'
import { Database } from '../database.js'
import { cacheSetupOf, type Setup } from '../library.js'
import { type Cart, fillCart, type Product, productIdsOf, type Shop } from '../shop.js'

export async function open(setup: Setup): Promise<Shop> {
  const { plan } = setup
  const database = await Database.open(setup.postgresUrl)
  const peer: Peer = await import(`../../peers/${setup.peer}.js`)
  const cache = await peer.open(cacheSetupOf(setup))
  const product = { name: 'product', load: (id: number) => database.product(id) }
  const products = peer.define(cache, product)
  const lists = peer.define(cache, { name: 'list', load: (category) => database.list(category) })
  const tagOf = (productId: number): string => (plan === 'broad' ? 'products' : `product-${productId}`)

  function wholeCarts(): Service<Cart> {
    const tagsOf = ({ lines }: Cart): string[] => [...new Set(lines.map(({ product }) => tagOf(product.id)))]
    const load = (id: number): Promise<Cart> => database.cart(id)
    return peer.define(cache, { name: 'cart', load, tagsOf: plan === 'keys only' ? undefined : tagsOf })
  }

  function cartsFromParts(): Service<Cart> {
    const bareCarts = peer.define(cache, { name: 'cart', load: (id) => database.bareCart(id) })
    const getProducts: LoadMany<Product> =
      peer.defineList?.(cache, product, (ids) => database.products(ids)) ??
      ((ids) => Promise.all(ids.map((id) => products.get(id))))
    async function get(id: number): Promise<Cart> {
      const cart = await bareCarts.get(id)
      return fillCart(cart, await getProducts(productIdsOf(cart)))
    }
    return { get, forget: bareCarts.forget }
  }

  const carts = plan === 'parts' ? cartsFromParts() : wholeCarts()
  /** The invalidations of a write go out together. */
  const forgetProduct = (id: number, ...categories: number[]): Promise<unknown> =>
    Promise.all([products.forget(id), ...categories.map((each) => lists.forget(each)), carts.forgetTag?.(tagOf(id))])

  return {
    product: products.get,
    list: lists.get,
    cart: carts.get,
    async setPrice(id, cents) {
      const product = await database.setPrice(id, cents)
      await forgetProduct(id, product.category)
      return product
    },
    async move(id, step) {
      const product = await database.move(id, step)
      await forgetProduct(id, product.formerCategory, product.category)
      return product
    },
    async changeCart(id, change) {
      const version = await database.changeCart(id, change)
      await carts.forget(id)
      return version
    },
  }
}
