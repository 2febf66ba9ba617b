/** The names of a plain object's properties, in an order that does not depend on how the object was built. */
export interface Layout {
  /** The names, in the object's own order. */
  readonly names: readonly string[]
  /** The names, sorted. */
  readonly text: string
  /** For each sorted name, its position among `names`. */
  readonly order: readonly number[]
  /** The same as text. */
  readonly orderText: string
}

export function createLayout(names: readonly string[]): Layout {
  const byName = (first: number, second: number): number =>
    (names[first] as string) < (names[second] as string) ? -1 : 1
  const order = [...names.keys()].sort(byName)
  return { names, order, orderText: order.join(), text: `{${JSON.stringify(order.map((position) => names[position]))}` }
}
