import { extrasOf, isPlainList, kindOf, symbolsOf } from '@wrap/core/internal'
import { LIMITS } from '../limits.js'
import { type Classes, hasHiddenState } from './classes.js'
import {
  BIGINT,
  builtInKind,
  type Entries,
  type Kind,
  MARK,
  OBJECT,
  ODD_ARRAY,
  ODD_NUMBER,
  UNDEFINED,
} from './kinds.js'
import { ownCopy } from './own-copy.js'
import { adviseOnInstance, adviseOnPart, nameOf, type Purpose, Refusal } from './refusal.js'

/** What a value costs besides its text, towards the size limits. For a result, that is the least that it takes as JSON. */
const OVERHEAD = { key: 8, result: 2 }

/**
 * Turns a value into a tree that JSON can hold. Plain data stays as it is, in a copy; anything else becomes
 * `{ '@': kind, v: parts }`. Objects are numbered as they are met, and one that is met again is `{ '@': number }`.
 */
export abstract class Encoder {
  /** Whether the tree has any marked object, and so needs decoding. */
  marked = false
  protected readonly numbers = new Map<object, number>()
  protected objectCount = 0
  /** The objects being encoded that cannot be built before their parts. */
  #unbuilt: Set<object> | undefined
  /** The nearest instance whose properties are being encoded. */
  #holder: object | undefined
  protected size = 0
  readonly #overhead: number

  constructor(
    protected readonly classes: Classes,
    private readonly purpose: Purpose,
    private readonly mostSize: number,
  ) {
    this.#overhead = OVERHEAD[purpose]
  }

  /** Throws a `Refusal`, which calls the value `rootName`. */
  treeOf(root: unknown, rootName: string): unknown {
    try {
      const tree = this.encode(root, 0)
      this.finish?.(tree)
      return tree
    } catch (problem) {
      if (problem instanceof Refusal) problem.locateIn(root, rootName)
      throw problem
    }
  }

  /** The names of an object's enumerable properties, in the order to write them in. */
  protected abstract namesOf(object: object, depth: number): readonly string[]
  /** Gives nothing if the instance cannot be held. */
  protected abstract kindOfInstance(instance: object, listed: Kind | undefined): Kind | undefined
  /** Gives the tree for a built-in that has properties beyond its kind. */
  protected abstract withExtras(value: object, tree: unknown, extras: Entries, depth: number): unknown

  /** Hear of each object once it is encoded, and of the whole tree. */
  protected leave?(value: object): void
  protected finish?(tree: unknown): void

  protected encode(value: unknown, depth: number): unknown {
    this.size += this.#overhead + (typeof value === 'string' ? value.length : 0)
    if (this.size > this.mostSize) this.checkSize(this.size)
    switch (typeof value) {
      case 'string':
        return this.purpose === 'result' ? ownCopy(value) : value
      case 'boolean':
        return value
      case 'number':
        return Number.isFinite(value) && !Object.is(value, -0) ? value : this.mark(ODD_NUMBER, value, depth)
      case 'bigint':
        return this.mark(BIGINT, value, depth)
      case 'undefined':
        return this.mark(UNDEFINED, value, depth)
      case 'object':
        return value && this.#enter(value, depth + 1)
      default:
        throw this.refuse(`a ${typeof value}`, adviseOnPart(this.purpose, this.#holder), value)
    }
  }

  #enter(value: object, depth: number): unknown {
    if (depth > LIMITS.nesting)
      throw this.refuse(`more than ${LIMITS.nesting} levels`, 'Flatten it.', undefined, 'TOO_DEEP')
    const number = this.numbers.get(value)
    if (number !== undefined) {
      if (this.#unbuilt?.has(value))
        throw this.refuse('a cycle through encode or toJSON', 'Break the cycle there.', value)
      this.marked = true
      return { [MARK]: number }
    }

    // What is plainly too large is refused before any work is spent on it.
    const isBinary = ArrayBuffer.isView(value) || value instanceof ArrayBuffer
    const least = Array.isArray(value) ? value.length * this.#overhead : isBinary ? value.byteLength : 0
    if (least > LIMITS.valueSize) this.checkSize(least)
    this.numbers.set(value, this.objectCount++)
    const tree = this.object(value, depth)
    this.leave?.(value)
    return tree
  }

  protected object(value: object, depth: number): unknown {
    const name = kindOf(value)
    const listed = this.classes.kindOf(Object.getPrototypeOf(value))
    if (!name || listed) return this.#instance(value, listed, depth)
    this.refuseSymbols(value)
    if (name === 'Object') return this.plainObject(value, depth)
    if (name === 'Array') {
      const array = value as unknown[]
      return isPlainList(array) ? array.map((item) => this.encode(item, depth)) : this.mark(ODD_ARRAY, array, depth)
    }
    const tree = this.mark(builtInKind(name) as Kind, value, depth)
    const extras: Entries = extrasOf(value, name).map((extra) => [extra, value[extra as never]])
    return extras.length ? this.withExtras(value, tree, extras, depth) : tree
  }

  protected plainObject(value: object, depth: number, names?: readonly string[]): unknown {
    if (Object.hasOwn(value, MARK) || Object.hasOwn(value, '__proto__')) return this.mark(OBJECT, value, depth)
    const tree: Record<string, unknown> = {}
    for (const name of names ?? this.namesOf(value, depth)) {
      this.size += name.length + this.#overhead
      tree[name] = this.encode(value[name as never], depth)
    }
    return tree
  }

  #instance(value: object, listed: Kind | undefined, depth: number): unknown {
    const kind = this.kindOfInstance(value, listed)
    if (!kind || (kind.byProperties && hasHiddenState(value)))
      throw this.refuse(`an instance of ${nameOf(value)}`, adviseOnInstance(value, this.purpose, this.#holder), value)
    if (!kind.byProperties) return this.within(undefined, () => this.mark(kind, value, depth))
    return this.within(value, () => {
      this.refuseSymbols(value)
      return this.mark(kind, value, depth)
    })
  }

  /** @param holder The instance whose properties `work` encodes, for advice. */
  protected within<Result>(holder: object | undefined, work: () => Result): Result {
    const outer = this.#holder
    this.#holder = holder
    const result = work()
    this.#holder = outer
    return result
  }

  protected mark(kind: Kind, value: unknown, depth: number): unknown {
    const object = value as object
    const isUnbuilt = !kind.fill && !kind.primitive
    const parts = kind.byProperties
      ? this.namesOf(object, depth).map((name) => [name, object[name as never]])
      : kind.encode(value)
    this.marked = true
    if (isUnbuilt) this.#unbuilt = (this.#unbuilt ?? new Set()).add(object)
    const tree = { [MARK]: kind.name, v: this.encode(parts, depth) }
    if (isUnbuilt) this.#unbuilt?.delete(object)
    return tree
  }

  /** No other process could tell which symbol it is. */
  protected refuseSymbols(value: object): void {
    for (const symbol of symbolsOf(value)) {
      if (Object.prototype.propertyIsEnumerable.call(value, symbol))
        throw this.refuse('a property named by a symbol', adviseOnPart(this.purpose, this.#holder), value)
    }
  }

  protected checkSize(size: number): void {
    if (size > this.mostSize)
      throw this.refuse(`more than ${this.mostSize / 1e6} MB`, 'Use a smaller part of it.', undefined, 'TOO_LARGE')
  }

  protected refuse(what: string, fix: string, culprit: unknown, code?: string): Refusal {
    return new Refusal(this.purpose, what, fix, culprit, code)
  }
}
