export interface Row {
  id: number
  name: string
  email: string
  active: boolean
  balance: number
  createdAt: string
  related?: Row[]
}

/** Six fields that survive JSON, so that every peer can return them. Size 10 is a row that holds nine more, its own. */
export function rowFor(id: number, size = 1): Row {
  const row = {
    id,
    name: `User ${id}`,
    email: `user${id}@example.com`,
    active: id % 2 === 0,
    balance: id + 0.25,
    createdAt: '2024-05-17T09:30:00.000Z',
  }
  if (size === 1) return row
  return { ...row, related: Array.from({ length: size - 1 }, (_, index) => rowFor(id * size + index)) }
}
