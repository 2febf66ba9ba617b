import type { Key, Place } from './key.js'
import { Shelf } from './shelf.js'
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

const KINDS = ['single', 'pairs', 'tuples', 'texts'] as const

/** Drops the results on some shelves and those nested in them, by default on all. */
export function flush(table: Table, places: readonly Place[] = KINDS.map((kind) => ({ kind, path: [] }))): void {
  table.invalidations++
  for (const { kind, path } of places) {
    for (const [name, found] of table.shelfOf({ kind, path }) ?? []) {
      if (found instanceof Shelf) flush(table, [{ kind, path: [...path, name] }])
      else table.remove({ kind, path, name })
    }
  }
}
