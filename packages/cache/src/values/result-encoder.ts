import { kindOf } from '@wrap/core/internal'
import { LIMITS } from '../limits.js'
import type { Classes } from './classes.js'
import { Encoder } from './encode.js'
import { BARE_OBJECT, type Entries, EXTENDED, type Kind, MARK } from './kinds.js'
import { nameOf } from './refusal.js'

/** How many times its least size a value can take as JSON, with room to spare: a long number takes 13. */
const MOST_GROWTH = 32

/** By convention, where an ORM or a reactive store keeps its books on an object. Fake timers' dates have the last. */
const BOOKKEEPING = /^(__|\$|constructor$)/

/** Makes a tree from which `decode` builds an equal value. */
export class ResultEncoder extends Encoder {
  constructor(classes: Classes) {
    super(classes, 'result', LIMITS.valueSize)
  }

  protected override finish(tree: unknown): void {
    if (this.size * MOST_GROWTH > LIMITS.valueSize) this.checkSize(jsonLength(tree))
  }

  protected override object(value: object, depth: number): unknown {
    // Most are rows with nothing to hide.
    const names = Object.getPrototypeOf(value) === Object.prototype && Object.keys(value)
    if (
      names &&
      names.length === Object.getOwnPropertyNames(value).length &&
      !Object.getOwnPropertySymbols(value).length
    )
      return super.plainObject(value, depth, names)
    const hidden = this.#hiddenPropertyOf(value)
    if (hidden === undefined) return super.object(value, depth)
    const fix = kindOf(value)
      ? 'Make it enumerable, or return a copy that has just what callers need.'
      : "List its class in the cache's classes as { type, encode, decode }."
    throw this.refuse(
      `the property ${hidden}, which is not enumerable, of ${kindOf(value) ?? nameOf(value)}`,
      fix,
      value,
    )
  }

  /** A copy without it could show what a `toJSON` hid, or lack a list's total. */
  #hiddenPropertyOf(value: object): string | undefined {
    const kind = kindOf(value)
    const isCopiedByProperties = kind || this.classes.kindOf(Object.getPrototypeOf(value))?.byProperties
    if (!isCopiedByProperties || ArrayBuffer.isView(value)) return undefined
    const builtIn = kind === 'Array' ? 'length' : kind === 'RegExp' ? 'lastIndex' : undefined
    const names = Object.getOwnPropertyNames(value)
    if (names.length === Object.keys(value).length + (builtIn ? 1 : 0)) return undefined
    return names.find((name) => name !== builtIn && isLost(value, name))
  }

  protected override plainObject(value: object, depth: number): unknown {
    return Object.getPrototypeOf(value) ? super.plainObject(value, depth) : this.mark(BARE_OBJECT, value, depth)
  }

  protected namesOf(object: object): readonly string[] {
    return Object.keys(object)
  }

  protected kindOfInstance(_instance: object, listed: Kind | undefined): Kind | undefined {
    return listed
  }

  protected withExtras(_value: object, tree: unknown, extras: Entries, depth: number): unknown {
    return { [MARK]: EXTENDED, v: tree, p: this.encode(extras, depth) }
  }
}

/** An accessor that the prototype has too, as with TypeORM's lazy relations, works on a copy. */
function isLost(object: object, name: string): boolean {
  const { enumerable, get } = Object.getOwnPropertyDescriptor(object, name) as PropertyDescriptor
  return !enumerable && !BOOKKEEPING.test(name) && !(get && !kindOf(object) && name in Object.getPrototypeOf(object))
}

/** What JSON writes with a backslash. Under the `u` flag, a surrogate matches only if it is alone. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: Those are what it looks for.
const ESCAPED = /["\\\0-\x1f\ud800-\udfff]/u
const SLICE = 65_536

/** How long `JSON.stringify(tree)` would be, without making that text. */
function jsonLength(tree: unknown): number {
  if (typeof tree === 'string') return quotedLength(tree)
  if (typeof tree !== 'object' || !tree) return `${tree}`.length
  let length = 1
  if (Array.isArray(tree)) for (const item of tree) length += jsonLength(item) + 1
  else for (const [name, value] of Object.entries(tree)) length += quotedLength(name) + jsonLength(value) + 2
  return Math.max(length, 2)
}

/** A slice may part a surrogate pair, which adds a few characters. */
function quotedLength(text: string): number {
  if (!ESCAPED.test(text)) return text.length + 2
  let length = 2
  for (let start = 0; start < text.length; start += SLICE)
    length += JSON.stringify(text.slice(start, start + SLICE)).length - 2
  return length
}
