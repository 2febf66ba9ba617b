import { WrapError } from '@wrap/core'
import { isProxy, kindOf } from './kinds.js'
import { layoutOf } from './layout.js'

const MOST_LEVELS = 200
const MOST_ITEMS = 1_000_000
/** Past this many objects, repeats are written as references: repeats within repeats grow exponentially. */
const MOST_OBJECTS_IN_TREE = 100_000
const NOT_A_TREE = Symbol()

const identities = new WeakMap<WeakKey, number>()
let identitiesSoFar = 0

export function identityOf(value: WeakKey): number {
  if (!identities.has(value)) identities.set(value, ++identitiesSoFar)
  return identities.get(value) as number
}

/**
 * Writes values as text that is the same exactly when they are equal. Each piece of the text marks its own end, so
 * no two lists of values run together into one text.
 */
export class Encoder {
  /** What the text names by identity. An entry must not outlive these, nor keep them alive. */
  readonly owners: WeakKey[] = []
  /** The objects being written. When writing a graph, all that were met so far, each with its number. */
  #ancestors: object[] = []
  #met: Map<object, number> | undefined
  #objects = 0

  encode(values: readonly unknown[], byIdentity = false): string {
    try {
      return this.#list(values, byIdentity)
    } catch (error) {
      if (error !== NOT_A_TREE) throw error
      this.#ancestors = []
      this.#met = new Map()
      return this.#list(values, byIdentity)
    }
  }

  #list(values: readonly unknown[], byIdentity?: boolean): string {
    let text = ''
    for (const value of values) text += this.#value(value, byIdentity)
    return text
  }

  #value(value: unknown, byIdentity?: boolean): string {
    if (typeof value === 'string') return `${value.length}"${value}`
    if (typeof value === 'bigint') return `${value}n`
    if (typeof value === 'symbol') {
      const name = Symbol.keyFor(value)
      return name === undefined ? this.#identity(value) : `@${this.#value(name)}`
    }
    if (typeof value === 'function') return this.#identity(value)
    if (typeof value !== 'object' || !value) return Object.is(value, -0) ? '-0,' : `${value},`

    const kind = byIdentity ? undefined : kindOf(value)
    if (!kind) return this.#identity(value)
    return isProxy(value) ? `P${this.#identity(value)}${this.#object(value, kind)}` : this.#object(value, kind)
  }

  #identity(value: WeakKey): string {
    this.owners.push(value)
    return `${identityOf(value)}#`
  }

  #object(value: object, kind: string): string {
    const met = this.#met
    if (met?.has(value)) return `${met.get(value)}^`
    if (met) met.set(value, met.size)
    else if (this.#ancestors.includes(value) || ++this.#objects > MOST_OBJECTS_IN_TREE) throw NOT_A_TREE

    if (this.#ancestors.push(value) > MOST_LEVELS) {
      throw new WrapError('TOO_DEEP', `an argument nests deeper than ${MOST_LEVELS} levels. Key on a part of it.`)
    }
    const content = this.#content(value, kind)
    this.#ancestors.pop()
    return content
  }

  #content(value: object, kind: string): string {
    if (kind === 'Object') return this.#properties(value)
    if (kind === 'Date') return `${+value}D`

    const { length, size = length } = value as { length: number; size?: number }
    if (size > MOST_ITEMS)
      throw new WrapError('TOO_LARGE', 'an argument has over a million items. Key on a part of it.')
    if (ArrayBuffer.isView(value)) return `${kind}[${this.#value(bytesAsText(value))}]`
    if (!Array.isArray(value)) return `${kind}[${this.#list([...(value as Iterable<unknown>)])}]`
    // One with holes or named properties, such as the result of `match`, is more than its items.
    return Object.keys(value).length === length ? `[${this.#list(value)}]` : `A${length}${this.#properties(value)}`
  }

  #properties(value: object): string {
    const { text: names, order } = layoutOf(Object.keys(value))
    const values = Object.values(value)
    let text = names
    for (const place of order) text += this.#value(values[place])
    const symbols = Object.getOwnPropertySymbols(value)
    if (symbols.length) {
      const byText = new Map(symbols.map((key) => [this.#value(key), key]))
      for (const name of [...byText.keys()].sort()) text += name + this.#value(value[byText.get(name) as never])
    }
    return `${text}}`
  }
}

function bytesAsText({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength)
  let text = ''
  for (let start = 0; start < byteLength; start += 4096)
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + 4096))
  return text
}
