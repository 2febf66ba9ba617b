import { WrapError, warn } from '@wrap/core'
import { settings } from '../settings.js'
import { Entry, Expiry, Shelf } from './entry.js'
import type { Key } from './key.js'
import { Link } from './ring.js'

export interface Limits {
  /** Names the table in warnings. */
  readonly source: { readonly label: string }
  /** In milliseconds. With none, the process's default applies. */
  readonly ttl: number | undefined
  /** With none, the order of use is not kept. */
  maxSize: number | undefined
}

/** What only some tables need. It is made on demand, since there is a table for each object and method. */
class Books {
  readonly used = new Link()
  readonly expiring = new Link()
  pairs: Map<unknown, Shelf> | undefined
  texts: Map<unknown, Shelf> | undefined
  evictions = 0
  awaitsCollection = false
}

/** Tidies tables after a garbage collection, which is when memory matters and when owners go. No timer is needed. */
const afterCollection = /* @__PURE__ */ new FinalizationRegistry<WeakRef<Table>>((table) => table.deref()?.tidy())

/** The results of one method, function or memoizer. It is itself the shelf of results keyed by one primitive. */
export class Table extends Shelf {
  count = 0
  hits = 0
  misses = 0
  books: Books | undefined
  /** Counts what may have made a result out of date while it was being computed. */
  #invalidations = 0

  constructor(readonly limits: Limits) {
    super()
  }

  /** Returns the result under `key`, computing and storing it if there is none. */
  recall(key: Key, compute: (...args: unknown[]) => unknown, args: readonly unknown[]): unknown {
    const found = this.find(key)
    if (found !== undefined) return this.use(found)

    this.misses++
    const invalidations = this.#invalidations
    const value = compute(...args)
    if (invalidations === this.#invalidations && this.#canReplay(value)) this.#store(key, value)
    return value
  }

  /** What is on the shelf under `key`, unless it has expired. Finding is no use: pass the result to `use`. */
  find(key: Key): unknown {
    const found = this.shelfOf(key)?.get(key.name)
    return this.isLive(found) ? found : undefined
  }

  isLive(found: unknown): boolean {
    return found !== undefined && !(found instanceof Entry && found.expired)
  }

  use(found: unknown): unknown {
    this.hits++
    if (!(found instanceof Entry)) return found
    found.hits++
    if (this.limits.maxSize !== undefined) this.books?.used.push(found)
    return found.value
  }

  shelfOf({ kind, shelf }: Omit<Key, 'name'>): Shelf | undefined {
    return kind === 'single' ? this : this.books?.[kind]?.get(shelf)
  }

  /** Says whether there was a result. */
  forget(key: Key): boolean {
    const present = this.find(key) !== undefined
    // An absent key may be the one that is being computed.
    if (!present) this.#invalidations++
    this.#remove(this.shelfOf(key), key.name)
    return present
  }

  flush(shelves: readonly Shelf[] = this.#shelves()): void {
    this.#invalidations++
    for (const shelf of shelves) for (const name of shelf.keys()) this.#remove(shelf, name)
  }

  /** Drops what has expired, then what exceeds `maxSize`. */
  trim(): void {
    const { books, limits } = this
    if (!books) return
    for (let next = books.expiring.newer; next instanceof Expiry && next.entry.expired; next = books.expiring.newer) {
      this.#drop(next.entry)
    }
    for (; this.count > (limits.maxSize ?? Infinity); books.evictions++) this.#drop(books.used.newer as Entry)
  }

  /** Drops every entry that no call can be served again, and repeats that for as long as any can become such. */
  tidy(): void {
    const books = this.books as Books
    books.awaitsCollection = false
    this.trim()
    let mortal = books.expiring.newer !== books.expiring
    for (const shelf of books.texts?.values() ?? []) {
      for (const entry of shelf.values()) {
        if (entry instanceof Entry && entry.orphaned) this.#drop(entry)
        else mortal ||= entry instanceof Entry && entry.orphaned === false
      }
    }
    if (mortal) this.#tidyLater(books)
  }

  #tidyLater(books: Books): void {
    if (!books.awaitsCollection) afterCollection.register({}, new WeakRef(this))
    books.awaitsCollection = true
  }

  #store(key: Key, value: unknown): void {
    const { ttl = settings.defaultTtl, maxSize } = this.limits
    const pending = typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'
    if (!ttl && !pending) return

    // The key may hold an expired result, or one from a recursive call.
    this.#remove(this.shelfOf(key), key.name)
    const shelf = this.shelfOf(key) ?? this.#addShelf(key)
    this.count++
    if (maxSize === undefined && ttl === Infinity && !pending && !key.owners?.length && value !== undefined) {
      shelf.set(key.name, value)
      return
    }

    const entry = new Entry(shelf, key.name, value, key.owners)
    shelf.set(key.name, entry)
    if (maxSize !== undefined) this.#openBooks().used.push(entry)
    if (key.owners?.length) this.#tidyLater(this.#openBooks())
    if (pending) this.#watch(entry, value as PromiseLike<unknown>, ttl)
    else this.#startClock(entry, ttl)
    this.trim()
  }

  #watch(entry: Entry, promise: PromiseLike<unknown>, ttl: number): void {
    promise.then(
      (value) => (ttl && this.#canReplay(value) ? this.#startClock(entry, ttl) : this.#drop(entry)),
      () => this.#drop(entry),
    )
  }

  #startClock(entry: Entry, ttl: number): void {
    if (ttl === Infinity || entry.shelf.get(entry.name) !== entry) return
    const books = this.#openBooks()
    entry.expiry = new Expiry(entry, Date.now() + ttl)
    books.expiring.push(entry.expiry)
    this.#tidyLater(books)
  }

  #canReplay(value: unknown): boolean {
    if (typeof value !== 'object' || typeof (value as Iterator<unknown> | null)?.next !== 'function') return true
    if (!(Symbol.iterator in (value as object) || Symbol.asyncIterator in (value as object))) return true
    const problem = new WrapError('UNSTORABLE_VALUE', 'an iterator can be read only once. Return an array.')
    warn(this.limits.source, problem, 'The result was not kept.')
    return false
  }

  #drop(entry: Entry): void {
    if (entry.shelf.get(entry.name) === entry) this.#remove(entry.shelf, entry.name)
  }

  #remove(shelf: Shelf | undefined, name: unknown): void {
    const found = shelf?.get(name)
    if (!shelf || found === undefined) return
    shelf.delete(name)
    this.count--
    if (!shelf.size) shelf.discard?.()
    if (found instanceof Entry) {
      found.unlink()
      found.expiry?.unlink()
    }
  }

  #addShelf({ kind, shelf: name }: Key): Shelf {
    const books = this.#openBooks()
    const shelves = books[kind as 'pairs'] ?? new Map()
    const shelf = new Shelf()
    shelf.discard = () => shelves.delete(name)
    books[kind as 'pairs'] = shelves.set(name, shelf)
    return shelf
  }

  #shelves(): Shelf[] {
    return [this, ...(this.books?.pairs?.values() ?? []), ...(this.books?.texts?.values() ?? [])]
  }

  #openBooks(): Books {
    this.books ??= new Books()
    return this.books
  }
}
