import { WrapError } from '@wrap/core'
import { extrasOf, isPlainList, isProxy, kindOf, symbolsOf } from '@wrap/core/internal'
import { layoutOf } from '../fast-paths/layout-cache.js'
import { identityOf } from './identity.js'
import { KeyText, tooLarge } from './key-text.js'

const MOST_LEVELS = 200
const MOST_ITEMS = 1_000_000
/** Past this many pieces, repeats are written as references: repeats within repeats grow exponentially. */
const MOST_PIECES_IN_TREE = 500_000
/** Thrown to start again, and write the values as a graph. */
const NOT_A_TREE = Symbol()
/** Instances of the platform's, whose iterators show all that they hold. */
const LISTS = ['URLSearchParams', 'Headers', 'FormData']
/** A call takes only so many arguments. */
const BYTES_AT_A_TIME = 4096

export interface Encoded {
  /** The same exactly when the values are equal. Each piece marks its own end, so no two lists run together. */
  readonly text: string
  /** What the text leaves out, so that one `forget` reaches all: the order of properties. */
  readonly orders: string
  /** The values that the text names by identity. */
  readonly weakKeys: readonly WeakKey[]
}

export function encode(values: readonly unknown[], byIdentity: boolean): Encoded {
  try {
    return new Encoder(undefined).encode(values, byIdentity)
  } catch (error) {
    if (error !== NOT_A_TREE) throw error
    return new Encoder(new Map()).encode(values, byIdentity)
  }
}

class Encoder {
  readonly #text = new KeyText()
  readonly #weakKeys: WeakKey[] = []
  /** The objects being written. */
  readonly #ancestors: object[] = []
  #orders = ''

  /** @param numbers For writing a graph: the number of each object that was met so far. */
  constructor(private readonly numbers: Map<object, number> | undefined) {}

  encode(values: readonly unknown[], byIdentity: boolean): Encoded {
    for (const value of values) this.#writeValue(value, byIdentity)
    return { text: this.#text.toString(), orders: this.#orders, weakKeys: this.#weakKeys }
  }

  #writeValue(value: unknown, byIdentity?: boolean): void {
    const kind = typeof value === 'object' && value && !byIdentity ? (kindOf(value) ?? kindOfList(value)) : undefined
    if (kind === undefined) this.#text.add(this.#textOf(value))
    else this.#writeObject(value as object, kind)
  }

  /** The text of a value that is not looked into. */
  #textOf(value: unknown): string {
    if (typeof value === 'string') return `${value.length}"${value}`
    if (typeof value === 'bigint') return `${value}n`
    if (typeof value === 'symbol') {
      const name = Symbol.keyFor(value)
      return name === undefined ? this.#textOfIdentity(value) : `@${this.#textOf(name)}`
    }
    if (typeof value === 'function' || (typeof value === 'object' && value)) return this.#textOfIdentity(value)
    return Object.is(value, -0) ? '-0,' : `${value},`
  }

  #textOfIdentity(value: WeakKey): string {
    this.#weakKeys.push(value)
    return `${identityOf(value).number}#`
  }

  #writeObject(value: object, kind: string): void {
    const { numbers } = this
    if (numbers?.has(value)) {
      this.#text.add(`${numbers.get(value)}^`)
      return
    }
    if (numbers) numbers.set(value, numbers.size)
    else if (this.#ancestors.includes(value) || this.#text.pieceCount > MOST_PIECES_IN_TREE) throw NOT_A_TREE

    this.#ancestors.push(value)
    if (this.#ancestors.length > MOST_LEVELS) {
      throw new WrapError('TOO_DEEP', `an argument nests deeper than ${MOST_LEVELS} levels. Key on a part of it.`)
    }
    if (isProxy(value)) this.#text.add(`P${this.#textOfIdentity(value)}`)
    const names = kind === 'Object' ? Object.keys(value) : this.#writeItems(value, kind)
    // The platform keeps its own state under symbols.
    const symbols = kind === 'URL' || LISTS.includes(kind) ? [] : symbolsOf(value)
    if (names.length) this.#writeProperties(value, names)
    else this.#text.add('{')
    if (symbols.length) this.#writeSymbols(value, symbols)
    this.#text.add('}')
    this.#ancestors.pop()
  }

  /** Writes what a value holds by its kind, and gives the names of what it holds besides. */
  #writeItems(value: object, kind: string): readonly string[] {
    const { length, size, byteLength } = value as { length?: number; size?: number; byteLength?: number }
    if ((size ?? length ?? byteLength ?? 0) > MOST_ITEMS) throw tooLarge('an argument has over a million items')
    if (Array.isArray(value) && !isPlainList(value)) {
      this.#text.add(`A${length}`)
      return Object.keys(value)
    }

    this.#text.add(kind === 'Array' ? '[' : `${kind}[`)
    if (kind === 'Date') this.#writeValue(Date.prototype.getTime.call(value))
    else if (kind === 'URL' || kind === 'RegExp') this.#writeValue(`${value}`)
    else if (kind === 'ArrayBuffer') this.#writeValue(bytesAsText(new Uint8Array(value as ArrayBuffer)))
    else if (ArrayBuffer.isView(value)) this.#writeValue(bytesAsText(value))
    else for (const item of value as Iterable<unknown>) this.#writeValue(item)
    this.#text.add(']')
    return kind === 'Array' ? [] : extrasOf(value, kind)
  }

  #writeProperties(value: object, names: readonly string[]): void {
    const { text, order, orderText } = layoutOf(names)
    if (names.length > 1) this.#orders += `${orderText};`
    this.#text.add(text)
    for (const position of order) this.#writeValue(value[names[position] as never])
  }

  #writeSymbols(value: object, symbols: readonly symbol[]): void {
    const byText = new Map(symbols.map((symbol) => [this.#textOf(symbol), symbol]))
    for (const text of [...byText.keys()].sort()) {
      this.#text.add(text)
      this.#writeValue(value[byText.get(text) as never])
    }
  }
}

/** By its prototype alone, so that a lazy object stays unbuilt. */
function kindOfList(value: object): string | undefined {
  const name = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(value), Symbol.toStringTag)?.value
  return LISTS.includes(name) ? name : undefined
}

function bytesAsText({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength)
  let text = ''
  for (let start = 0; start < byteLength; start += BYTES_AT_A_TIME) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + BYTES_AT_A_TIME))
  }
  return text
}
