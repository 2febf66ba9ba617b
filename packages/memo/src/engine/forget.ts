import type { Key } from './key.js'
import { isLive, type Table } from './table.js'

/** Whether a key has a result. Asking does not count as a use. */
export function has(table: Table, key: Key): boolean {
  return isLive(table.shelfOf(key)?.get(key.name))
}

/** Drops a key's result, and says whether there was one. */
export function forget(table: Table, key: Key): boolean {
  const present = has(table, key)
  // An absent key may be the one that is being computed.
  if (!present) table.invalidations++
  table.remove(key)
  return present
}

/** Drops the results on some shelves, by default on all. */
export function flush(table: Table, shelves: readonly Omit<Key, 'name'>[] = shelvesOf(table)): void {
  table.invalidations++
  for (const shelf of shelves) for (const name of table.shelfOf(shelf)?.keys() ?? []) table.remove({ ...shelf, name })
}

export function shelvesOf({ books }: Table): Omit<Key, 'name'>[] {
  const kinds = ['pairs', 'texts'] as const
  return [
    { kind: 'single' },
    ...kinds.flatMap((kind) => Array.from(books?.[kind]?.keys() ?? [], (shelf) => ({ kind, shelf }))),
  ]
}
