import { append, createRing, type Link, TextMap, unlink } from '@wrap/core/internal'
import type { Alias } from '../engine/backend.js'
import { BySlot } from '../keys/by-slot.js'
import type { Key } from '../keys/key.js'
import { ownCopy } from '../values/own-copy.js'
import type { Bounds } from './bounds.js'

/** An item's place in the order of use. */
interface Place<Item> extends Link {
  newer: Place<Item>
  readonly item: Item
  alias: Alias | undefined
}

/** A bounded map by cache key or by alias, from which the least recently used item goes first. */
export class Entries<Item extends { readonly key: Key; readonly bytes: number }> {
  readonly #links = new BySlot<Place<Item>>()
  readonly #byAlias = new WeakMap<object, Map<unknown, Place<Item>>>()
  readonly #used = createRing() as Link & Pick<Place<Item>, 'newer'>
  #bytes = 0
  #lastMethod: object | undefined
  #lastAliases: Map<unknown, Place<Item>> | undefined

  /** @param dispose Hears of each item that leaves, for whatever reason. */
  constructor(
    readonly bounds: Bounds,
    private readonly dispose: (item: Item) => void,
  ) {}

  get(key: Key): Item | undefined {
    return this.#use(this.#links.get(key))
  }

  /** Does not count as a use. */
  look(key: Key): Item | undefined {
    return this.#links.get(key)?.item
  }

  getByAlias(method: object, argument: unknown): Item | undefined {
    if (method !== this.#lastMethod) {
      this.#lastMethod = method
      this.#lastAliases = this.#byAlias.get(method)
    }
    return this.#use(this.#lastAliases?.get(argument))
  }

  /** An item keeps the first alias that it is given, until it leaves. */
  addAlias(key: Key, { method, argument }: Alias): void {
    const link = this.#links.get(key)
    if (!link || link.alias) return
    const alias = { method, argument: typeof argument === 'string' ? ownCopy(argument) : argument }
    link.alias = alias
    this.#lastMethod = undefined
    this.#byAlias.set(alias.method, (this.#byAlias.get(alias.method) ?? new TextMap()).set(alias.argument, link))
  }

  set(item: Item): void {
    this.delete(item.key)
    const link: Place<Item> = { older: this.#used, newer: this.#used.newer, item, alias: undefined }
    this.#links.set(item.key, link)
    append(this.#used, link)
    this.#bytes += item.bytes
    const { maxSize, maxBytes } = this.bounds
    while (this.#links.size > maxSize || this.#bytes > maxBytes) this.delete(this.#used.newer.item.key)
  }

  delete(key: Key): void {
    const link = this.#links.get(key)
    if (!link) return
    this.#links.delete(key)
    if (link.alias) this.#byAlias.get(link.alias.method)?.delete(link.alias.argument)
    unlink(link)
    this.#bytes -= link.item.bytes
    this.dispose(link.item)
  }

  deleteWhere(isDead: (item: Item) => boolean): void {
    // A link that has been taken out still points at the next.
    for (let link = this.#used.newer; link !== this.#used; link = link.newer)
      if (isDead(link.item)) this.delete(link.item.key)
  }

  #use(link: Place<Item> | undefined): Item | undefined {
    if (!link) return undefined
    unlink(link)
    append(this.#used, link)
    return link.item
  }
}
