import { WrapError } from '@wrap/core'
import { LIMITS } from '../limits.js'
import type { Classes } from './classes.js'
import { BARE_OBJECT, BIGINT, builtInKind, type Kind, MARK, OBJECT, ODD_ARRAY, ODD_NUMBER, UNDEFINED } from './kinds.js'

/** What a value costs besides its text, towards the size limits. */
const OVERHEAD = 8

/**
 * Turns a value into a tree that JSON can hold. Plain data stays as it is, in a copy; anything else becomes
 * `{ '@': kind, v: parts }`. Objects are numbered as they are met, and one that is met again is `{ '@': number }`.
 */
export class Encoder {
  /** Whether the tree has any marked object, and so needs decoding. */
  marked = false
  readonly #classes: Classes
  readonly #forKey: boolean
  readonly #numbers = new Map<object, number>()
  /** The objects being encoded that cannot be built before their parts. */
  readonly #unbuilt = new Set<object>()
  #objects = 0
  #size = 0

  /**
   * A key differs from a result in that equal content must give equal trees: properties are sorted, and only a cycle
   * is written as a number. And since it is never decoded, `toJSON` is enough for it.
   */
  constructor(classes: Classes, purpose: 'key' | 'result') {
    this.#classes = classes
    this.#forKey = purpose === 'key'
  }

  encode(value: unknown, depth = 0): unknown {
    this.#grow(typeof value === 'string' ? value.length : 0)
    switch (typeof value) {
      case 'string':
      case 'boolean':
        return value
      case 'number':
        return Number.isFinite(value) && !Object.is(value, -0) ? value : this.#mark(ODD_NUMBER, value, depth)
      case 'bigint':
        return this.#mark(BIGINT, value, depth)
      case 'undefined':
        return this.#mark(UNDEFINED, value, depth)
      case 'object':
        return value && this.#object(value, depth + 1)
      default:
        throw this.#refuse(`a ${typeof value}`, 'Leave it out.')
    }
  }

  #object(value: object, depth: number): unknown {
    if (depth > LIMITS.nesting) throw this.#refuse(`more than ${LIMITS.nesting} levels`, 'Flatten it.', 'TOO_DEEP')
    const number = this.#numbers.get(value)
    if (number !== undefined) {
      if (this.#unbuilt.has(value)) throw this.#refuse('a cycle through encode or toJSON', 'Break the cycle there.')
      this.marked = true
      return { [MARK]: number }
    }

    // What is plainly too large is refused before any work is spent on it.
    const least = Array.isArray(value) ? value.length * OVERHEAD : isBinary(value) ? value.byteLength : 0
    if (least > LIMITS.valueSize) this.#grow(least)

    this.#numbers.set(value, this.#objects++)
    const kind = this.#kindOf(value)
    if (kind && !kind.fill) this.#unbuilt.add(value)
    const tree = kind ? this.#mark(kind, value, depth) : this.#plain(value, depth)
    if (kind) this.#unbuilt.delete(value)
    if (this.#forKey) this.#numbers.delete(value)
    return tree
  }

  #plain(value: object, depth: number): unknown {
    if (Array.isArray(value)) return value.map((item) => this.encode(item, depth))
    const tree: Record<string, unknown> = {}
    const keys = Object.keys(value)
    for (const key of this.#forKey ? keys.sort() : keys) {
      this.#grow(key.length)
      tree[key] = this.encode(value[key as never], depth)
    }
    return tree
  }

  #mark(kind: Kind, value: unknown, depth: number): unknown {
    this.marked = true
    const parts = kind.encode(value)
    if (this.#forKey && kind.byProperties) (parts as [string][]).sort(([a], [b]) => (a < b ? -1 : 1))
    return { [MARK]: kind.name, v: this.encode(parts, depth) }
  }

  /** Plain objects and arrays have no kind. Built-ins are known by name, so that those of another realm are too. */
  #kindOf(value: object): Kind | undefined {
    const prototype = Object.getPrototypeOf(value)
    const listed = this.#classes.kindOf(prototype)
    const name = prototype && Object.hasOwn(prototype, 'constructor') ? prototype.constructor.name : ''
    const isPlain = !prototype || (name === 'Object' && !Object.getPrototypeOf(prototype))
    if (isPlain || listed?.byProperties) {
      if (Object.getOwnPropertySymbols(value).some((key) => Object.prototype.propertyIsEnumerable.call(value, key))) {
        throw this.#refuse('a property named by a symbol', 'Leave it out.')
      }
    }
    // A key's text must not depend on `classes`, so `toJSON` goes first. And with no properties, all would
    // have one key.
    const fitsKey = (): boolean => !hasToJson(value) && !(listed?.byProperties && !Object.keys(value).length)
    if (listed && (!this.#forKey || fitsKey())) return listed
    if (!prototype) return this.#forKey ? this.#plainKind(value) : BARE_OBJECT
    if (isPlain) return this.#plainKind(value)

    // Fake timers replace Date with a subclass.
    if (prototype === Date.prototype) return builtInKind('Date')
    const tag = Object.prototype.toString.call(value).slice(8, -1)
    if (name === 'Array' && tag === name) return isDense(value as unknown[]) ? undefined : ODD_ARRAY
    const builtIn =
      (tag === name || (name === 'Buffer' && tag === 'Uint8Array')) && tag !== 'Object' && builtInKind(name)
    if (builtIn && !builtIn.primitive) return builtIn

    if (this.#forKey && hasToJson(value)) {
      return { name: `class ${name}`, encode: () => value.toJSON(), decode: String }
    }
    const fix = this.#forKey
      ? "Key on a part of it, as in key: 'user:{user.id}', or give it toJSON."
      : "List its class in the cache's classes."
    throw this.#refuse(`an instance of ${name || 'an unnamed class'}`, fix)
  }

  #plainKind(value: object): Kind | undefined {
    return Object.hasOwn(value, MARK) || Object.hasOwn(value, '__proto__') ? OBJECT : undefined
  }

  #grow(length: number): void {
    const most = this.#forKey ? LIMITS.keySize : LIMITS.valueSize
    this.#size += length + OVERHEAD
    if (this.#size > most) throw this.#refuse(`more than ${most / 1e6} MB`, 'Use a smaller part of it.', 'TOO_LARGE')
  }

  #refuse(what: string, fix: string, code = this.#forKey ? 'UNKEYABLE_VALUE' : 'UNSTORABLE_VALUE'): WrapError {
    return new WrapError(code, `the ${this.#forKey ? 'key' : 'result'} holds ${what}. ${fix}`)
  }
}

/** Indexes come first among an array's keys, so the last key tells whether there are any others. */
function isDense(array: unknown[]): boolean {
  const keys = Object.keys(array)
  return keys.length === array.length && (keys.at(-1) ?? '-1') === `${array.length - 1}`
}

function isBinary(value: unknown): value is ArrayBufferView | ArrayBuffer {
  return ArrayBuffer.isView(value) || value instanceof ArrayBuffer
}

function hasToJson(value: object): value is { toJSON(): unknown } {
  return 'toJSON' in value && typeof value.toJSON === 'function'
}
