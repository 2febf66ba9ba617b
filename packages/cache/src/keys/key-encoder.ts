import { classOfPrototype, isRecord, isSignal, kindOf } from '@wrap/core/internal'
import { LIMITS } from '../limits.js'
import { processWide } from '../process-wide.js'
import type { Classes } from '../values/classes.js'
import { Encoder } from '../values/encode.js'
import type { Entries, Kind } from '../values/kinds.js'
import { digestOf } from './digest.js'
import { ownedByObject } from './key-owner.js'

/** The list of arguments is the first level. */
const DEPTH_OF_ARGUMENTS = 2

/**
 * Makes the tree that a key's text is written from, and that invalidation goes by. It is the same for equal content:
 * properties are sorted, and only a cycle is written as a number. It is never decoded, so `toJSON` is enough for it.
 */
export class KeyEncoder extends Encoder {
  /** @param isOfArguments Whether the value is a call's arguments, whose `signal` is no part of the key. */
  constructor(
    classes: Classes,
    private readonly isOfArguments = false,
  ) {
    super(classes, 'key', LIMITS.keySize)
  }

  /** Text for the variant, which tells apart values that have one tree. Only a `DetailedKeyEncoder` finds any. */
  get details(): string {
    return ''
  }

  protected override leave(value: object): void {
    this.numbers.delete(value)
  }

  protected namesOf(object: object, depth: number): readonly string[] {
    return this.namesThatCount(object, depth).sort()
  }

  /** A key's text must not depend on `classes`, so `toJSON` goes first. With no properties, all would have one key. */
  protected kindOfInstance(instance: object, listed: Kind | undefined): Kind | undefined {
    if (!hasToJson(instance)) return listed?.byProperties && !Object.keys(instance).length ? undefined : listed
    const prototype = Object.getPrototypeOf(instance)
    const name = Object.hasOwn(prototype, 'constructor') ? prototype.constructor.name : ''
    return { name: `class ${name}`, encode: () => instance.toJSON(), decode: String }
  }

  protected withExtras(_value: object, tree: unknown, _extras: Entries, _depth: number): unknown {
    return tree
  }

  protected namesThatCount(object: object, depth: number): string[] {
    const names = Object.keys(object)
    return this.isOfArguments && depth === DEPTH_OF_ARGUMENTS ? withoutSignal(names, object) : names
  }
}

/** The names of an argument's properties, less a `signal` that is one, or is not given. */
export function withoutSignal(names: string[], argument: object): string[] {
  if (!names.includes('signal')) return names
  const { signal } = argument as { signal: unknown }
  return signal === undefined || isSignal(signal) ? names.filter((name) => name !== 'signal') : names
}

export function isText(value: unknown): value is string | number | bigint {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint'
}

function hasToJson(value: object): value is { toJSON(): unknown } {
  return 'toJSON' in value && typeof value.toJSON === 'function'
}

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
