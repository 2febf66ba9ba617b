import { isProxy, kindOf, symbolsOf } from '@wrap/core/internal'
import { processWide } from '../process-wide.js'

/** A field with more values than this is no small plain data. */
const MOST_VALUES = 100
/** Their text says all that they hold. */
const TEXT_OF: Readonly<Record<string, (value: never) => unknown>> = { Date: Number, RegExp: String, URL: String }

const identities = /* @__PURE__ */ processWide('identities', () => ({
  numbers: new WeakMap<object, number>(),
  soFar: 0,
}))

/** Stands for an object in this process, without keeping it alive. */
export function identityOf(thing: object): number {
  if (!identities.numbers.has(thing)) identities.numbers.set(thing, ++identities.soFar)
  return identities.numbers.get(thing) as number
}

/** What one field of an object holds. */
export interface Field {
  /** As far as that is plain data, which any process can compare. Empty if it has none. */
  readonly data: string
  /** The identities of the rest, such as a pool. */
  readonly things: readonly number[]
}

/** Runs no getter, and asks no proxy. */
export function readField(owner: object, { value, get }: PropertyDescriptor): Field {
  const things: number[] = []
  let room = MOST_VALUES

  /** Gives nothing for a thing. */
  function dataOf(part: unknown): string {
    if (--room < 0) return ''
    if (typeof part === 'string') return JSON.stringify(part)
    if (typeof part === 'bigint') return `${part}n`
    // A symbol has no identity that every runtime could hold weakly.
    if (typeof part !== 'symbol' && Object(part) !== part) return `${part}`
    const data = typeof part === 'object' && !isProxy(part as object) ? contentOf(part as object) : ''
    if (!data) things.push(identityOf(typeof part === 'symbol' ? owner : (part as object)))
    return data
  }

  function contentOf(object: object): string {
    const kind = kindOf(object) ?? ''
    if (Object.hasOwn(TEXT_OF, kind)) return `${kind}(${JSON.stringify(TEXT_OF[kind]?.(object as never))})`
    if ((kind !== 'Object' && kind !== 'Array') || symbolsOf(object).length) return ''
    if (kind === 'Array' && (object as unknown[]).length > room) return ''
    const names = Object.getOwnPropertyNames(object)
    const properties = names.length > room ? [] : names.map((name) => Object.getOwnPropertyDescriptor(object, name))
    if (properties.length < names.length || properties.some((property) => property?.get)) return ''
    return `${kind}(${names.map((name, place) => JSON.stringify(name) + dataOf(properties[place]?.value))})`
  }

  if (value === undefined) return { data: '', things: get ? [identityOf(owner)] : [] }
  const data = dataOf(value)
  return room < 0 ? { data: '', things: [identityOf(value)] } : { data, things }
}
