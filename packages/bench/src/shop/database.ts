import pg from 'pg'
import {
  type BareCart,
  CATEGORIES,
  type Cart,
  type LineChange,
  type MovedProduct,
  type Product,
  type Shop,
} from './shop.js'
import { CALLERS } from './workload.js'

/** Each request is one statement, so it sees one snapshot and needs no transaction. */
const STATEMENTS = {
  product: 'SELECT * FROM products WHERE id = $1',
  products: 'SELECT * FROM products WHERE id = ANY($1)',
  list: 'SELECT * FROM products WHERE category = $1 ORDER BY id',
  cart: `SELECT carts.version AS "cartVersion", quantity, products.*
    FROM carts JOIN cart_lines ON cart_id = carts.id JOIN products ON products.id = product_id
    WHERE carts.id = $1 ORDER BY position`,
  bareCart: `SELECT version, product_id AS "productId", quantity
    FROM carts JOIN cart_lines ON cart_id = id WHERE id = $1 ORDER BY position`,
  setPrice: 'UPDATE products SET cents = $2, version = version + 1 WHERE id = $1 RETURNING *',
  move: `UPDATE products SET category = (category + $2) % ${CATEGORIES}, version = version + 1 WHERE id = $1
    RETURNING *, (category - $2 + ${CATEGORIES}) % ${CATEGORIES} AS "formerCategory"`,
  changeCart: `WITH cart AS (UPDATE carts SET version = version + 1 WHERE id = $1 RETURNING *)
    UPDATE cart_lines SET product_id = $3, quantity = $4 FROM cart WHERE cart_id = cart.id AND position = $2
    RETURNING cart.version`,
}

/** The shop without a cache. */
export class Database implements Shop {
  /** How many this process has made. */
  static queries = 0

  /**
   * Opens every connection, so that no timed request has to.
   * @param driver The `pg` module, or what stands in for it.
   */
  static async open(url: string, driver: Pick<typeof pg, 'Pool'> = pg): Promise<Database> {
    const pool = new driver.Pool({ connectionString: url, max: CALLERS, idleTimeoutMillis: 0 })
    const clients = await Promise.all(Array.from({ length: CALLERS }, () => pool.connect()))
    for (const client of clients) client.release()
    return new Database(pool)
  }

  private constructor(private readonly pool: pg.Pool) {}

  product(id: number): Promise<Product> {
    return this.#row('product', [id])
  }

  products(ids: readonly number[]): Promise<Product[]> {
    return this.#rows('products', [ids])
  }

  list(category: number): Promise<Product[]> {
    return this.#rows('list', [category])
  }

  async cart(id: number): Promise<Cart> {
    const rows = await this.#rows<Product & { cartVersion: number; quantity: number }>('cart', [id])
    const lines = rows.map(({ cartVersion, quantity, ...product }) => ({ product, quantity }))
    return { id, version: rows[0]?.cartVersion as number, lines }
  }

  async bareCart(id: number): Promise<BareCart> {
    const rows = await this.#rows<{ version: number; productId: number; quantity: number }>('bareCart', [id])
    const lines = rows.map(({ productId, quantity }) => ({ productId, quantity }))
    return { id, version: rows[0]?.version as number, lines }
  }

  setPrice(id: number, cents: number): Promise<Product> {
    return this.#row('setPrice', [id, cents])
  }

  move(id: number, step: number): Promise<MovedProduct> {
    return this.#row('move', [id, step])
  }

  async changeCart(id: number, { position, productId, quantity }: LineChange): Promise<number> {
    return (await this.#row<{ version: number }>('changeCart', [id, position, productId, quantity])).version
  }

  async #rows<Row>(name: keyof typeof STATEMENTS, values: unknown[]): Promise<Row[]> {
    Database.queries++
    return (await this.pool.query({ name, text: STATEMENTS[name], values })).rows
  }

  async #row<Row>(name: keyof typeof STATEMENTS, values: unknown[]): Promise<Row> {
    const [row] = await this.#rows<Row>(name, values)
    if (!row) throw new Error(`The statement '${name}' found no row for [${values.join(', ')}].`)
    return row
  }
}
