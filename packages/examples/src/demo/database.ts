import { setTimeout } from 'node:timers/promises'

export interface Product {
  id: number
  name: string
  category: string
  cents: number
  updated: Date
}

const QUERY_TIME = 60

/** Stands in for a database: every query takes a while. */
export class Database {
  queries = 0
  readonly #products: Product[] = [
    { id: 1, name: 'Kettle', category: 'kitchen', cents: 3900, updated: new Date() },
    { id: 2, name: 'Toaster', category: 'kitchen', cents: 2900, updated: new Date() },
    { id: 3, name: 'Desk lamp', category: 'office', cents: 4500, updated: new Date() },
  ]

  async select(matches: (product: Product) => boolean): Promise<Product[]> {
    await this.#query()
    return structuredClone(this.#products.filter(matches))
  }

  async update(id: number, changes: Partial<Product>): Promise<void> {
    await this.#query()
    for (const product of this.#products) {
      if (product.id === id) Object.assign(product, changes, { updated: new Date() })
    }
  }

  async #query(): Promise<void> {
    this.queries++
    await setTimeout(QUERY_TIME)
  }
}
