import type { Key, Place } from './key.js'
import type { Link } from './ring.js'
import type { Shelf } from './shelf.js'

/** A link in the order of expiry. */
export interface Expiry extends Link {
  readonly entry: Entry
  readonly time: number
}

/**
 * A result that can be evicted, expire, be rejected or lose an owner. Any other is stored bare. An entry is a link in
 * the order of use. Its fields are only declared, since initializers would double the cost of making one.
 */
export class Entry implements Link, Place {
  declare older: Link
  declare newer: Link
  declare hits: number
  declare expiry: Expiry | undefined
  /** Unset once it has been removed. */
  declare shelf: Shelf | undefined
  declare readonly kind: Key['kind']
  declare readonly path: Key['path']
  declare readonly name: unknown
  declare private held: unknown
  declare private owners: readonly WeakRef<WeakKey>[] | undefined

  constructor(shelf: Shelf, key: Key, value: unknown) {
    this.older = this.newer = this
    this.hits = 0
    this.expiry = this.owners = undefined
    this.shelf = shelf
    this.kind = key.kind
    this.path = key.path
    this.name = key.name
    this.held = value
    if (key.owners?.length) this.holdWeakly([...new Set(key.owners)])
  }

  get value(): unknown {
    if (!this.owners) return this.held
    return this.owners.reduce(
      (held, owner) => (held as WeakMap<WeakKey, unknown>).get(owner.deref() as WeakKey),
      this.held,
    )
  }

  /** Whether no call can ask for it again, or `undefined` if it has no owners. */
  get orphaned(): boolean | undefined {
    return this.owners?.some((owner) => !owner.deref())
  }

  get expired(): boolean {
    return this.expiry !== undefined && this.expiry.time <= Date.now()
  }

  /**
   * Puts the value behind one WeakMap for each owner, so that even a result which points at its argument lets it go.
   */
  private holdWeakly(owners: readonly WeakKey[]): void {
    this.owners = owners.map((owner) => new WeakRef(owner))
    this.held = owners.reduceRight((held, owner) => new WeakMap([[owner, held]]), this.held)
  }
}
