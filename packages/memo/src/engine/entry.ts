import type { Key } from './key.js'
import { Link } from './ring.js'
import type { Shelf } from './shelf.js'

/**
 * A result that can be evicted, expire, be rejected or lose an owner. Any other is stored bare. An entry is a link in the
 * order of use.
 */
export class Entry extends Link {
  hits = 0
  expiry: Expiry | undefined
  /** Unset once it has been removed. */
  shelf: Shelf | undefined
  readonly key: Key
  readonly #held: unknown
  readonly #owners: readonly WeakRef<WeakKey>[] | undefined

  constructor(shelf: Shelf, key: Key, value: unknown) {
    super()
    const owners = key.owners?.length ? [...new Set(key.owners)] : undefined
    this.shelf = shelf
    this.key = owners ? { ...key, owners: undefined } : key
    this.#owners = owners?.map((owner) => new WeakRef(owner))
    // The value sits behind one WeakMap for each owner, so even a result that points at its argument lets it go.
    this.#held = owners ? owners.reduceRight<unknown>((held, owner) => new WeakMap([[owner, held]]), value) : value
  }

  get value(): unknown {
    if (!this.#owners) return this.#held
    return this.#owners.reduce(
      (held, owner) => (held as WeakMap<WeakKey, unknown>).get(owner.deref() as WeakKey),
      this.#held,
    )
  }

  /** Whether no call can ask for it again, or `undefined` if it has no owners. */
  get orphaned(): boolean | undefined {
    return this.#owners?.some((owner) => !owner.deref())
  }

  get expired(): boolean {
    return this.expiry !== undefined && this.expiry.time <= Date.now()
  }
}

/** A link in the order of expiry. */
export class Expiry extends Link {
  constructor(
    readonly entry: Entry,
    readonly time: number,
  ) {
    super()
  }
}
