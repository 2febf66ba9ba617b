export interface User {
  readonly id: number
  readonly name: string
}

export interface Filter {
  readonly page: number
  readonly sort: string
  readonly inStock: boolean
}

export const CURRENCIES: readonly string[] = ['EUR', 'USD', 'GBP', 'JPY']
export const SORTS: readonly string[] = ['name', 'price']

/** Counts the runs of all the bodies below, which is how a hit is told from a miss. */
export const counter = { runs: 0 }

/** The right result for the key of that number. It is a small integer, which takes no room on the heap. */
export function answerFor(key: number): number {
  return key * 7 + 3
}

function run(key: number): number {
  counter.runs++
  return answerFor(key)
}

// The bodies of the measured methods. Each result depends on every part of the key.

export function ofPrimitive(id: number | string): number {
  return run(typeof id === 'number' ? id : Number(id.slice('sku-'.length)))
}

export function ofUser(user: User): number {
  return run(user.id)
}

export function ofPair(id: number, currency: string): number {
  return run(id * CURRENCIES.length + CURRENCIES.indexOf(currency))
}

export function ofFilter({ page, sort, inStock }: Filter): number {
  return run(page * 4 + SORTS.indexOf(sort) * 2 + Number(inStock))
}
