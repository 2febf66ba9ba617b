const reversed = (object) => Object.fromEntries(Object.entries(object).reverse())
const inBothOrders = (object) => [object, reversed(object)]

/** Pairs that differ only in the order of properties. */
export const ORDERS = [
  ...[
    { name: true, age: true },
    { a: 'ASC', b: 'DESC' },
    { ids: [1], page: 1 },
    { author: { team: { name: 'asc' } }, id: 'desc' },
    Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`k${index}`, index])),
  ].map(inBothOrders),
  inBothOrders({ a: 1, b: 1 }).map((author) => ({ author })),
]
