import { WrapError } from '@wrap/core'
import { tagOf } from '../keys/expansion.js'
import { canonicalText } from '../keys/key-text.js'
import type { GivenList } from '../keys/list-key.js'
import type { Classes } from '../values/classes.js'
import type { ListPlan } from './list-plan.js'

/** The ids of one call to a list method. It takes a result apart into their items, and puts one together from them. */
export class IdList {
  /** Each id once, in the caller's order. */
  readonly names: readonly string[]
  readonly #ids = new Map<string, unknown>()
  /** Every id as it was passed: `7` and `'7'` have one name, but are two keys of a `Map`. */
  readonly #passed: (readonly [id: unknown, name: string])[] = []
  readonly #given: GivenList

  /** Throws when the ids cannot be keyed. */
  constructor(
    private readonly plan: ListPlan,
    args: readonly unknown[],
    private readonly classes: Classes,
  ) {
    this.#given = plan.list.key.listIn(args)
    for (const id of this.#given.items) {
      const name = plan.list.key.nameOfItem(id, classes)
      if (!plan.list.by) this.#passed.push([id, name])
      if (!this.#ids.has(name)) this.#ids.set(name, id)
    }
    this.names = [...this.#ids.keys()]
  }

  argumentsFor(names: readonly string[]): unknown[] {
    return this.#given.argumentsFor(names.map((name) => this.#ids.get(name)))
  }

  /** The items of the ids that were asked for, by name. Throws unless it is certain whose each one is. */
  split(result: unknown, asked: readonly string[]): Map<string, unknown> {
    const wanted = new Set(asked)
    const items = new Map<string, unknown>()
    const pairs = this.#pairsOf(result)
    for (const [name, item] of pairs) {
      if (!wanted.has(name)) continue
      if (items.has(name) && !this.#areEqual(items.get(name), item))
        throw this.#wrong(
          'has two different items for one id. For many to an id, return a Map of arrays, and leave out by',
        )
      items.set(name, item)
    }
    const unasked = pairs.map(([name]) => name).filter((name) => !wanted.has(name))
    if (unasked.length) this.#refuseIfMisspelt(unasked, asked, items)
    return items
  }

  /** @param items One for each of `names`. */
  assemble(items: readonly unknown[]): unknown {
    if (this.plan.list.by) return items.filter(isPresent)
    const byName = new Map(this.names.map((name, index) => [name, items[index]]))
    const pairs = this.#passed.map(([id, name]) => [id, byName.get(name)] as const)
    return new Map(pairs.filter(([, item]) => isPresent(item)))
  }

  #pairsOf(result: unknown): (readonly [name: string, item: unknown])[] {
    const { by, key } = this.plan.list
    const kind = tagOf(result)
    if (by && kind !== 'Array')
      throw this.#wrong(`is ${kind}, but with by it must be an array. For a Map by id, leave out by`)
    if (!by && kind !== 'Map') throw this.#wrong(`is ${kind}, but must be a Map by id. For an array, add by: 'id'`)
    try {
      return by
        ? (result as unknown[]).filter(isPresent).map((item) => [key.nameOfId(required(by(item)), this.classes), item])
        : [...(result as Map<unknown, unknown>)]
            .filter(([, item]) => isPresent(item))
            .map(([id, item]) => [key.nameOfItem(id, this.classes), item])
    } catch (cause) {
      const advice = by ? 'Correct by, or add that column to the query' : 'Key the Map by the items of the list of ids'
      throw this.#wrong(`has an item whose id cannot be read. ${advice}`, cause)
    }
  }

  /** An item that nobody asked for is no mistake, unless it seems to be meant for an id that got none. */
  #refuseIfMisspelt(unasked: readonly string[], asked: readonly string[], found: ReadonlyMap<string, unknown>): void {
    const lacking = new Set(asked.filter((name) => !found.has(name)).map(roughly))
    if (found.size && !unasked.some((name) => lacking.has(roughly(name)))) return
    throw this.#wrong(
      'has items under other ids than were asked for. Pass ids as the database spells them, and check by or the keys of the Map',
    )
  }

  /** A join may well return a row twice. A structured clone makes an entity, which no key could hold, plain data. */
  #areEqual(first: unknown, second: unknown): boolean {
    const textOf = (item: unknown): string => {
      try {
        return canonicalText(item, this.classes)
      } catch {
        return canonicalText(structuredClone(item), this.classes)
      }
    }
    try {
      return first === second || textOf(first) === textOf(second)
    } catch {
      return false
    }
  }

  #wrong(fault: string, cause?: unknown): WrapError {
    return new WrapError('WRONG_LIST', `${this.plan.site.label}: the result ${fault}.`, { cause })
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

function required(id: unknown): unknown {
  if (id === undefined) throw new TypeError('by gave undefined')
  return id
}
