import { classOfPrototype, isRecord, kindOf } from '@wrap/core/internal'
import { processWide } from '../process-wide.js'
import type { Entries } from '../values/kinds.js'
import { digestOf } from './digest.js'
import { hasToJson, isText, KeyEncoder } from './key-encoder.js'
import { ownedByObject } from './owner.js'

const ownerOfPrototype = /* @__PURE__ */ processWide('owners of prototypes', ownedByObject)

/**
 * Also notes what a method could read of a value although the tree does not show it. Values that differ only in that have
 * entries of their own, and one invalidation reaches them all.
 */
export class DetailedKeyEncoder extends KeyEncoder {
  /** Each starts with the number of its object. */
  readonly #details: unknown[] = []

  override get details(): string {
    return this.#details.length ? ` with ${JSON.stringify(this.#details)}` : ''
  }

  protected override object(value: object, depth: number): unknown {
    const tree = super.object(value, depth)
    if (kindOf(value) || !hasToJson(value)) return tree
    this.within(value, () => this.#noteBeyondJson(value, (tree as { v: unknown }).v, depth))

    // A mixin has given the class another's name.
    const prototype = Object.getPrototypeOf(value)
    if (Object.hasOwn(prototype, 'constructor') && !classOfPrototype(prototype))
      this.#note(value, 'class', ownerOfPrototype(prototype).fingerprint)
    return tree
  }

  protected override namesOf(object: object, depth: number): readonly string[] {
    const names = this.namesThatCount(object, depth)
    if (names.length > 1) this.#note(object, 'order', ...names)
    return names.sort()
  }

  protected override withExtras(value: object, tree: unknown, extras: Entries, depth: number): unknown {
    this.#note(value, 'extras', this.#aside(Object.fromEntries(extras), depth))
    return tree
  }

  /** `toJSON` may leave out what the method reads, such as a role. */
  #noteBeyondJson(instance: object, json: unknown, depth: number): void {
    const listed = this.classes.kindOf(Object.getPrototypeOf(instance))
    const recipe = listed?.byProperties ? undefined : listed
    const data = recipe
      ? recipe.encode(instance)
      : isText(json)
        ? digestOfState(instance)
        : this.#ownDataOf(instance, depth)
    const tree = data === undefined ? json : this.#aside(data, depth)
    if (JSON.stringify(tree) !== JSON.stringify(json)) this.#note(instance, 'data', tree)
  }

  #ownDataOf(instance: object, depth: number): unknown {
    this.refuseSymbols(instance)
    const names = this.namesThatCount(instance, depth).filter((name) => name !== 'toJSON')
    const properties = Object.fromEntries(names.map((name) => [name, instance[name as never]]))
    if (instance instanceof Map || instance instanceof Set) return [properties, [...instance]]
    return names.length ? properties : undefined
  }

  /** Encodes a detail, without changing the numbers in the tree. */
  #aside(value: unknown, depth: number): unknown {
    const { objectCount } = this
    const tree = this.encode(value, depth)
    this.objectCount = objectCount
    return tree
  }

  #note(object: object, ...detail: unknown[]): void {
    this.#details.push([this.numbers.get(object), ...detail])
  }
}

/**
 * For a value that reads as one piece of text, such as a date, whose zone and locale that leaves out. Those are its own
 * primitives, or strings of its parts. Deeper down, such values keep caches that fill as they are used.
 */
function digestOfState(instance: object): string | undefined {
  const state = Object.entries(instance).flatMap(([name, value]) => {
    if (Object(value) !== value) return value === undefined || value === null ? [] : [[name, String(value)]]
    const strings = isRecord(value) ? Object.entries(value).filter(([, part]) => typeof part === 'string') : []
    return strings.length ? [[name, strings]] : []
  })
  return state.length ? digestOf(JSON.stringify(state)) : undefined
}
