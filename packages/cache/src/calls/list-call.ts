import { WrapError } from '@wrap/core'
import type { CacheObject } from '../api/cache-object.js'
import { type Item, UNMADE } from '../engine/request/request.js'
import { canonicalText } from '../keys/key-text.js'
import { tagOf } from '../keys/text-list.js'
import { Classes } from '../values/classes.js'
import { isObject } from '../values/snapshot.js'
import type { GivenList, ListPlan } from './list-plan.js'
import { type Callee, CallOfMethod } from './method-call.js'

/** One id of a list. Its key is that of a call with a list of one. */
interface IdItem extends Item {
  readonly name: string
}

/** One call of a list method. The value of an id is its item, or `undefined` if there is none. */
export class ListCall extends CallOfMethod<ListPlan, IdItem> {
  readonly kind = 'read'
  /** Each id once, in the caller's order. */
  readonly items: IdItem[] = []
  readonly #classes = this.cache?.classes ?? new Classes()
  #given!: GivenList
  readonly #ids = new Map<string, unknown>()
  /** Every id as it was passed: `7` and `'7'` have one name, but are two keys of a `Map`. */
  #passed: (readonly [id: unknown, name: string])[] = []

  /** Throws when the ids cannot be told apart. */
  constructor(callee: Callee<ListPlan>, cache: CacheObject | undefined, args: readonly unknown[]) {
    super(callee, cache, args)
    this.#readIds()
    // It has its own copy of the list.
    this.hasObjects = args.some((argument) => argument !== this.#given.items && isObject(argument))
    for (const [name, id] of this.#ids) {
      this.items.push({ name, key: UNMADE, lateTags: undefined })
      this.hasObjects ||= typeof id === 'object'
    }
  }

  override restoreArguments(): void {
    super.restoreArguments()
    if (this.hasObjects) this.#readIds()
  }

  override argumentsFor({ name }: IdItem): readonly unknown[] {
    return this.#given.argumentsFor([this.#ids.get(name)])
  }

  override run(items: readonly IdItem[], isAwaited?: () => boolean): Promise<unknown> {
    return super.run(items, isAwaited, this.#given.argumentsFor(items.map(({ name }) => this.#ids.get(name))))
  }

  /** Throws unless it is certain whose each item is. */
  override valuesOf(result: unknown, items: readonly IdItem[]): unknown[] {
    const found = new Map<string, unknown>()
    for (const { name } of items) found.set(name, undefined)
    const unasked: string[] = []
    for (const [name, item] of this.#pairsOf(result)) {
      const earlier = found.get(name)
      if (earlier !== undefined && !this.#areEqual(earlier, item))
        throw this.#wrong(
          'has two different items for one id. For many to an id, return a Map of arrays, and leave out by',
        )
      if (found.has(name)) found.set(name, item)
      else unasked.push(name)
    }
    if (unasked.length) this.#refuseIfMisspelt(unasked, found)
    return [...found.values()]
  }

  override resultOf(values: readonly unknown[]): unknown {
    if (this.callee.plan.list.by) return values.filter(isPresent)
    const byName = new Map(this.items.map(({ name }, index) => [name, values[index]]))
    const pairs = this.#passed.map(([id, name]) => [id, byName.get(name)] as const)
    return new Map(pairs.filter(([, item]) => isPresent(item)))
  }

  #readIds(): void {
    const { key, by } = this.callee.plan.list
    this.#given = key.listIn(this.args)
    this.#ids.clear()
    this.#passed = []
    for (const id of this.#given.items) {
      const name = key.nameOfItem(id, this.#classes)
      if (!by) this.#passed.push([id, name])
      if (!this.#ids.has(name)) this.#ids.set(name, id)
    }
  }

  #pairsOf(result: unknown): (readonly [name: string, item: unknown])[] {
    const { by, key } = this.callee.plan.list
    const kind = tagOf(result)
    if (by && kind !== 'Array')
      throw this.#wrong(`is ${kind}, but with by it must be an array. For a Map by id, leave out by`)
    if (!by && kind !== 'Map') throw this.#wrong(`is ${kind}, but must be a Map by id. For an array, add by: 'id'`)
    const pairs: [string, unknown][] = []
    try {
      for (const [id, item] of (result as Map<unknown, unknown>).entries())
        if (isPresent(item))
          pairs.push([by ? key.nameOfId(by(item), this.#classes) : key.nameOfItem(id, this.#classes), item])
      return pairs
    } catch (cause) {
      const advice = by ? 'Correct by, or add that column to the query' : 'Key the Map by the items of the list of ids'
      throw this.#wrong(`has an item whose id cannot be read. ${advice}`, cause)
    }
  }

  /** An item that nobody asked for is no mistake, unless it seems to be meant for an id that got none. */
  #refuseIfMisspelt(unasked: readonly string[], found: ReadonlyMap<string, unknown>): void {
    const lacking = [...found.keys()].filter((name) => found.get(name) === undefined)
    const likenesses = new Set(lacking.map(roughly))
    if (lacking.length < found.size && !unasked.some((name) => likenesses.has(roughly(name)))) return
    throw this.#wrong(
      'has items under other ids than were asked for. Pass ids as the database spells them, and check by or the keys of the Map',
    )
  }

  /** A join may well return a row twice. A structured clone makes an entity, which no key could hold, plain data. */
  #areEqual(first: unknown, second: unknown): boolean {
    const textOf = (item: unknown): string => {
      try {
        return canonicalText(item, this.#classes)
      } catch {
        return canonicalText(structuredClone(item), this.#classes)
      }
    }
    try {
      return first === second || textOf(first) === textOf(second)
    } catch {
      return false
    }
  }

  #wrong(fault: string, cause?: unknown): WrapError {
    return new WrapError('WRONG_LIST', `${this.callee.plan.site.label}: the result ${fault}.`, { cause })
  }
}

/** Without what a database may ignore in an id: case, accents, punctuation, white space, and zeros that add nothing. */
function roughly(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(\.\d{0,20}?)0+\b/g, '$1')
    .replace(/[^\p{L}\p{N}"]/gu, '')
    .replace(/"0+/g, '"')
}

function isPresent(item: unknown): boolean {
  return item !== undefined && item !== null
}
