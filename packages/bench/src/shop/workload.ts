import { type Random, uniform, zipf } from './random.js'
import { CARTS, CATEGORIES, type LineChange, lineCountOf, PRODUCTS } from './shop.js'

export const PROCESSES = 3
export const CALLERS = 16
/** For all processes together, and well below what the slowest contender can serve. */
export const ARRIVALS_A_SECOND = 1500

export interface ReadRequest {
  readonly kind: 'product' | 'list' | 'cart'
  readonly id: number
}

export type WriteRequest =
  | { readonly kind: 'setPrice'; readonly id: number; readonly cents: number }
  | { readonly kind: 'move'; readonly id: number; readonly step: number }
  | { readonly kind: 'changeCart'; readonly id: number; readonly change: LineChange }

export type Request = ReadRequest | WriteRequest

export const popularProduct = zipf(PRODUCTS)
const popularCategory = zipf(CATEGORIES)
const activeCart = zipf(CARTS)

function changeCart(random: Random): Request {
  const id = activeCart(random)
  const position = uniform(random, lineCountOf(id))
  const change = { position, productId: popularProduct(random), quantity: 1 + uniform(random, 3) }
  return { kind: 'changeCart', id, change }
}

/** Shoppers change the carts that they look at. Staff change any product, whether or not it sells. */
export const MIX: readonly (readonly [percent: number, words: string, draw: (random: Random) => Request])[] = [
  [55, 'a product', (random) => ({ kind: 'product', id: popularProduct(random) })],
  [25, "a category's list", (random) => ({ kind: 'list', id: popularCategory(random) })],
  [15, 'a cart with its products', (random) => ({ kind: 'cart', id: activeCart(random) })],
  [
    2,
    'a new price',
    (random) => ({ kind: 'setPrice', id: uniform(random, PRODUCTS), cents: 100 + uniform(random, 20_000) }),
  ],
  [
    1,
    'a move to another category',
    (random) => ({ kind: 'move', id: uniform(random, PRODUCTS), step: 1 + uniform(random, CATEGORIES - 1) }),
  ],
  [2, 'a change to a cart', changeCart],
]
const DRAWS = MIX.flatMap(([percent, , draw]) => Array.from({ length: percent }, () => draw))

export function nextRequest(random: Random): Request {
  const draw = DRAWS[uniform(random, DRAWS.length)] as (random: Random) => Request
  return draw(random)
}

export function isRead(request: Request): request is ReadRequest {
  return request.kind === 'product' || request.kind === 'list' || request.kind === 'cart'
}

export function everyRead(): ReadRequest[] {
  const all = (kind: ReadRequest['kind'], length: number): ReadRequest[] =>
    Array.from({ length }, (_, id) => ({ kind, id }))
  return [...all('product', PRODUCTS), ...all('list', CATEGORIES), ...all('cart', CARTS)]
}
