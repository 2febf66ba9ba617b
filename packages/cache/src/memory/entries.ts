import type { Key } from '../keys/key.js'

/** An item's place in the order of use. That is a ring, whose `newer` is the oldest item and `older` the newest. */
class Link<Item> {
  older: Link<Item> = this
  newer: Link<Item> = this

  constructor(
    readonly key: Key,
    readonly item: Item,
  ) {}

  unlink(): void {
    this.older.newer = this.newer
    this.newer.older = this.older
  }

  /** Makes `link` the newest of this ring, whether or not it was in it. */
  push(link: Link<Item>): void {
    link.unlink()
    link.older = this.older
    link.newer = this
    this.older.newer = link
    this.older = link
  }
}

/**
 * A bounded map by cache key, from which the least recently used item goes first. It looks up a key's variant and then
 * its text, since joining the two into one string for a general-purpose LRU would be the largest cost of a hit.
 */
export class Entries<Item> {
  readonly #byVariant = new Map<string, Map<string, Link<Item>>>()
  readonly #used = new Link(undefined as never, undefined as Item)
  #size = 0

  /** @param dispose Hears of each item that leaves, for whatever reason. */
  constructor(
    private readonly maxSize: number,
    private readonly dispose: (item: Item) => void,
  ) {}

  get({ variant, text }: Key): Item | undefined {
    const link = this.#byVariant.get(variant)?.get(text)
    if (link) this.#used.push(link)
    return link?.item
  }

  set(key: Key, item: Item): void {
    this.delete(key)
    const link = new Link(key, item)
    this.#byVariant.set(key.variant, (this.#byVariant.get(key.variant) ?? new Map()).set(key.text, link))
    this.#used.push(link)
    if (++this.#size > this.maxSize) this.delete(this.#used.newer.key)
  }

  delete({ variant, text }: Key): void {
    const links = this.#byVariant.get(variant)
    const link = links?.get(text)
    if (!links || !link) return
    links.delete(text)
    if (!links.size) this.#byVariant.delete(variant)
    link.unlink()
    this.#size--
    this.dispose(link.item)
  }

  clear(): void {
    while (this.#size) this.delete(this.#used.newer.key)
  }
}
