export const PRODUCTS = 10_000
export const CATEGORIES = 500
export const CARTS = 2000

export interface Product {
  readonly id: number
  readonly category: number
  readonly name: string
  readonly cents: number
  /** Starts at 0, and rises with each write to the row. */
  readonly version: number
}

export interface MovedProduct extends Product {
  readonly formerCategory: number
}

/** A cart as its own tables have it, without its products. */
export interface BareCart {
  readonly id: number
  /** Starts at 0, and rises with each change of a line. */
  readonly version: number
  readonly lines: readonly { readonly productId: number; readonly quantity: number }[]
}

export interface Cart {
  readonly id: number
  readonly version: number
  readonly lines: readonly { readonly product: Product; readonly quantity: number }[]
}

export interface LineChange {
  readonly position: number
  readonly productId: number
  readonly quantity: number
}

/** What each contender implements. A write resolves only after its invalidation has. */
export interface Shop {
  product(id: number): Promise<Product>
  list(category: number): Promise<readonly Product[]>
  cart(id: number): Promise<Cart>
  setPrice(id: number, cents: number): Promise<Product>
  /** Moves a product `step` categories on, so that it never stays where it was. */
  move(id: number, step: number): Promise<MovedProduct>
  /** Gives the cart's new version. */
  changeCart(id: number, change: LineChange): Promise<number>
}

export function firstCategoryOf(productId: number): number {
  return productId % CATEGORIES
}

export function lineCountOf(cartId: number): number {
  return 2 + (cartId % 5)
}

export function productIdsOf({ lines }: BareCart): number[] {
  return lines.map(({ productId }) => productId)
}

export function fillCart({ id, version, lines }: BareCart, products: readonly Product[]): Cart {
  const find = (productId: number): Product => products.find((product) => product.id === productId) as Product
  return { id, version, lines: lines.map(({ productId, quantity }) => ({ product: find(productId), quantity })) }
}
