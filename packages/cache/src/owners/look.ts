import { isProxy, kindOf, symbolsOf } from '@wrap/core/internal'
import { digestOf } from '../keys/digest.js'
import { getOrInsert } from '../keys/maps.js'
import { processWide } from '../process-wide.js'
import { nextMoment } from '../scheduling/time.js'
import { classOf, traitsOf } from './sharing-rule.js'

/** What an object's own fields say of whose data it has. */
export interface Look {
  /** Of its plain data, or empty if it has none. */
  readonly digest: string
  readonly dataFields: readonly string[]
  /** The same exactly for objects that hold the very same things besides. Empty if it holds none. */
  readonly things: string
  readonly thingFields: readonly string[]
  /** What the fields that hold a string, or may come to, held. */
  readonly strings: readonly (readonly [name: string, text: string | undefined])[]
}

export const NO_LOOK: Look = { digest: '', dataFields: [], things: '', thingFields: [], strings: [] }

const judgements = /* @__PURE__ */ processWide('judgements', () => new WeakMap<object, Judgement>())

export function judgementOf(object: object): Judgement {
  return getOrInsert(judgements, object, () => new Judgement(object))
}

/** An object as it was at its first cached call, so that its counters do not matter, but with its strings as they are. */
export class Judgement {
  readonly #fields = new Map<string, Field>()
  /** The fields that hold a string or nothing, and the string of each. */
  readonly #watched: { readonly name: string; text: string | undefined }[]
  #look = NO_LOOK

  constructor(private readonly object: object) {
    const { namesInUse, hasPrivateFields } = traitsOf(classOf(object))
    this.#watched = namesInUse.filter((name) => !(name in object)).map((name) => ({ name, text: undefined }))
    for (const name of Reflect.ownKeys(object)) {
      const property = Object.getOwnPropertyDescriptor(object, name) as PropertyDescriptor
      // Hidden symbols are the marks of libraries, this one included.
      if (typeof name === 'string' || property.enumerable) this.#fields.set(String(name), readField(object, property))
      if (typeof name === 'string' && property.writable && typeof (property.value ?? '') === 'string')
        this.#watched.push({ name, text: property.value ?? undefined })
    }
    if (hasPrivateFields) this.#fields.set('#private', { data: '', things: [identityOf(object)] })
    this.#conclude()
  }

  /** It is the same object for as long as nothing has changed. Each hit asks. */
  get look(): Look {
    for (const field of this.#watched) {
      const value = (this.object as Record<string, unknown>)[field.name]
      const text = typeof value === 'string' ? value : undefined
      if (text === field.text) continue
      field.text = text
      this.#fields.set(field.name, readField(this.object, { value }))
      this.#conclude()
    }
    return this.#look
  }

  /** Starts a method that had to wait with the strings that the object had at the call, as it would have started uncached. */
  startAs<Result>({ strings }: Look, method: () => Result): Result {
    const object = this.object as Record<string, unknown>
    const changed = strings.flatMap(([name, old]) => {
      const now = object[name]
      return (typeof now === 'string' ? now : undefined) === old ? [] : { name, old, now }
    })
    for (const { name, old } of changed) object[name] = old
    try {
      return method()
    } finally {
      for (const { name, old, now } of changed) if (object[name] === old) object[name] = now
    }
  }

  #conclude(): void {
    const fields = [...this.#fields].sort(([one], [other]) => (one < other ? -1 : 1))
    const withData = fields.filter(([, { data }]) => data)
    const withThings = fields.filter(([, { things }]) => things.length)
    const digest = withData.length ? digestOf(`${withData.map(([name, { data }]) => JSON.stringify(name) + data)}`) : ''
    const things = `${withThings.map(([name, field]) => JSON.stringify(name) + field.things)}`
    this.#look = {
      digest,
      dataFields: withData.map(([name]) => name),
      things,
      thingFields: withThings.map(([name]) => name),
      strings: this.#watched.map(({ name, text }) => [name, text]),
    }
  }
}

/** A field with more values than this is no small plain data. */
const MOST_VALUES = 100
/** Their text says all that they hold. */
const TEXT_OF: Readonly<Record<string, (value: never) => unknown>> = { Date: Number, RegExp: String, URL: String }

const identities = /* @__PURE__ */ processWide('identities', () => new WeakMap<object, number>())

/** Stands for an object in this process, without keeping it alive. */
export function identityOf(thing: object): number {
  return getOrInsert(identities, thing, nextMoment)
}

/** What one field of an object holds. */
interface Field {
  /** As far as that is plain data, which any process can compare. Empty if it has none. */
  readonly data: string
  /** The identities of the rest, such as a pool. */
  readonly things: readonly number[]
}

/** Runs no getter, and asks no proxy. */
function readField(owner: object, { value, get }: PropertyDescriptor): Field {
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
