import { WrapError } from '@wrap/core'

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

  #list(values: Iterable<unknown>, byIdentity?: boolean): string {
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
    if (kind !== 'Object') return `${kind}[${this.#list(value as Iterable<unknown>)}]`

    let text = '{'
    for (const key of sorted(Object.keys(value))) text += this.#value(key) + this.#value(value[key as never])
    const symbols = Object.getOwnPropertySymbols(value)
    if (symbols.length) {
      const names = new Map(symbols.map((key) => [this.#value(key), key]))
      for (const name of sorted([...names.keys()])) text += name + this.#value(value[names.get(name) as never])
    }
    return `${text}}`
  }
}

/** Names the built-in types that compare by content, also from another realm. Their subclasses are class instances. */
function kindOf(value: object): string | undefined {
  const prototype = Object.getPrototypeOf(value)
  if (prototype === Object.prototype || !prototype) return 'Object'
  // Fake timers replace Date with a subclass.
  if (prototype === Date.prototype) return 'Date'
  const kind = Object.prototype.toString.call(value).slice(8, -1)
  const name = Object.hasOwn(prototype, 'constructor') && prototype.constructor.name
  if (name === 'Buffer' && kind === 'Uint8Array') return name
  return name === kind && /^(Object|\w*Array|Date|Map|Set)$/.test(kind) ? kind : undefined
}

/** Sorts in place. For the few keys of a typical object, insertion takes a fraction of the time of `sort`. */
function sorted(keys: string[]): string[] {
  if (keys.length > 16) return keys.sort()
  for (let end = 1; end < keys.length; end++) {
    const key = keys[end] as string
    let place = end
    for (; place > 0 && (keys[place - 1] as string) > key; place--) keys[place] = keys[place - 1] as string
    keys[place] = key
  }
  return keys
}
