import pg from 'pg'
import { seededRandom } from './random.js'
import { CARTS, firstCategoryOf, lineCountOf, PRODUCTS } from './shop.js'
import { popularProduct } from './workload.js'

const TABLES = `
  CREATE TABLE products (
    id int PRIMARY KEY, category int NOT NULL, name text NOT NULL, cents int NOT NULL, version int NOT NULL DEFAULT 0
  );
  CREATE INDEX ON products (category);
  CREATE TABLE carts (id int PRIMARY KEY, version int NOT NULL DEFAULT 0);
  CREATE TABLE cart_lines (
    cart_id int, position int, product_id int NOT NULL, quantity int NOT NULL DEFAULT 1, PRIMARY KEY (cart_id, position)
  )`

const upTo = (length: number): number[] => Array.from({ length }, (_, index) => index)

/** Gives each contender the same rows. */
export async function createTables(url: string): Promise<void> {
  const random = seededRandom(0)
  const products = upTo(PRODUCTS)
  const lines = upTo(CARTS).flatMap((cart) => upTo(lineCountOf(cart)).map((position) => ({ cart, position })))

  const client = new pg.Client(url)
  await client.connect()
  try {
    await client.query(TABLES)
    await client.query(
      `INSERT INTO products SELECT id, category, 'Product ' || md5(id::text), 100 + id
       FROM unnest($1::int[], $2::int[]) AS given (id, category)`,
      [products, products.map(firstCategoryOf)],
    )
    await client.query('INSERT INTO carts SELECT unnest($1::int[])', [upTo(CARTS)])
    await client.query('INSERT INTO cart_lines SELECT * FROM unnest($1::int[], $2::int[], $3::int[])', [
      lines.map(({ cart }) => cart),
      lines.map(({ position }) => position),
      lines.map(() => popularProduct(random)),
    ])
    await client.query('ANALYZE products, carts, cart_lines')
  } finally {
    await client.end()
  }
}
