import { Link } from './ring.js'

/** Results by name. One that needs no bookkeeping is stored bare, and any other as an `Entry`. */
export class Shelf extends Map<unknown, unknown> {
  /** Takes the shelf out of its table, once it is empty. */
  declare discard?: () => void
}

/** A result that can be evicted, expire, be rejected or lose an owner. It is a link in the order of use. */
export class Entry extends Link {
  hits = 0
  expiry: Expiry | undefined
  #held: unknown
  readonly #owners: readonly WeakRef<WeakKey>[] | undefined

  constructor(
    readonly shelf: Shelf,
    readonly name: unknown,
    value: unknown,
    owners: readonly WeakKey[] | undefined,
  ) {
    super()
    this.#held = value
    if (!owners?.length) return
    // The value sits behind one WeakMap for each owner, so even a result that points at its argument lets it go.
    const distinct = [...new Set(owners)]
    this.#owners = distinct.map((owner) => new WeakRef(owner))
    for (const owner of distinct.reverse()) this.#held = new WeakMap([[owner, this.#held]])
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
