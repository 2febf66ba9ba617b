// DataLoader gathers the ids that the resolvers of one request ask for. @CacheEach keeps the rows between requests.

import { CacheEach } from '@wrap/cache'
import DataLoader from 'dataloader'
import { buildSchema, graphql } from 'graphql'

let queries = 0
async function selectProducts(ids: readonly number[]) {
  queries++ // SELECT * FROM products WHERE id = ANY($1)
  return ids.map((id) => ({ id, name: `Product ${id}` }))
}

class Products {
  @CacheEach({ key: 'product:{ids[*]}', ttl: '1h' })
  async byIds(ids: readonly number[]) {
    return new Map((await selectProducts(ids)).map((row) => [row.id, row]))
  }
}
const products = new Products()

const schema = buildSchema(`
  type Product { id: Int!, name: String! }
  type Line { product: Product }
  type Query { lines: [Line!]! }
`)

async function handleRequest() {
  const loader = new DataLoader(async (ids: readonly number[]) => {
    const found = await products.byIds(ids)
    return ids.map((id) => found.get(id) ?? null) // DataLoader needs a value in each place
  })
  const lines = Array.from({ length: 50 }, (_, id) => ({ product: () => loader.load(id) }))
  const { data } = await graphql({ schema, source: '{ lines { product { name } } }', rootValue: { lines } })
  return (data as { lines: { product: { name: string } }[] }).lines
}

console.log((await handleRequest()).length, queries) // prints: 50 1
console.log((await handleRequest())[49]?.product.name, queries) // prints: Product 49 1
