/**
 * A link in a circular list. One link stands for the list itself: its `newer` is the oldest, its `older` the newest.
 */
export interface Link {
  older: Link
  newer: Link
}

export function createRing(): Link {
  const ring = {} as Link
  ring.older = ring
  ring.newer = ring
  return ring
}

export function unlink({ older, newer }: Link): void {
  older.newer = newer
  newer.older = older
}

/** Makes a link that is in no list the newest of this one. */
export function append(ring: Link, link: Link): void {
  link.older = ring.older
  link.newer = ring
  ring.older.newer = link
  ring.older = link
}
