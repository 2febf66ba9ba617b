/** The names of a plain object's properties, in an order that does not depend on how the object was built. */
interface Layout {
  readonly names: readonly string[]
  /** The names, sorted. */
  readonly text: string
  /** For each sorted name, its place among `names`. */
  readonly order: readonly number[]
}

const MOST_LAYOUTS = 500
const MOST_NAMES = 32

/**
 * The latest layout for each first name. Arguments come in few shapes, and sorting and writing names is half the work.
 */
const latest = new Map<string | undefined, Layout>()

export function layoutOf(names: readonly string[]): Layout {
  const known = latest.get(names[0])
  if (known?.names.length === names.length && names.every((name, place) => name === known.names[place])) return known

  const order = [...names.keys()].sort((first, second) =>
    (names[first] as string) < (names[second] as string) ? -1 : 1,
  )
  const layout = { names, order, text: `{${JSON.stringify(order.map((place) => names[place]))}` }
  if (latest.size === MOST_LAYOUTS) latest.clear()
  if (names.length <= MOST_NAMES) latest.set(names[0], layout)
  return layout
}
