import { WrapError } from '@wrap/core'
import { layoutOf } from './layout.js'

const MOST_LEVELS = 200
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
    return kind ? this.#object(value, kind) : this.#identity(value)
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
    if (kind === 'Date') return `${+value}D`
    if (kind !== 'Object')
      return `${kind}[${this.#list(Array.isArray(value) ? value : [...(value as Iterable<unknown>)])}]`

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

/** Names the built-in types that compare by content, also from another realm. Their subclasses are class instances. */
export function kindOf(value: object): string | undefined {
  const prototype = Object.getPrototypeOf(value)
  if (prototype === Object.prototype || !prototype) return 'Object'
  // Fake timers replace Date with a subclass.
  if (prototype === Date.prototype) return 'Date'
  const kind = Object.prototype.toString.call(value).slice(8, -1)
  const name = Object.hasOwn(prototype, 'constructor') && prototype.constructor.name
  if (name === 'Buffer' && kind === 'Uint8Array') return name
  return name === kind && /^(Object|\w*Array|Date|Map|Set)$/.test(kind) ? kind : undefined
}
