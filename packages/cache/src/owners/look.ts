import { digestOf } from '../keys/digest.js'
import { processWide } from '../process-wide.js'
import { keepsPrivateFields, unsetFieldsOf } from './class-traits.js'
import { type Field, identityOf, readField } from './field.js'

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
  if (!judgements.has(object)) judgements.set(object, new Judgement(object))
  return judgements.get(object) as Judgement
}

/** An object as it was at its first cached call, so that its counters do not matter, but with its strings as they are. */
export class Judgement {
  readonly #fields = new Map<string, Field>()
  /** The fields that hold a string or nothing, and the string of each. */
  readonly #watched: { readonly name: string; text: string | undefined }[]
  #look = NO_LOOK

  constructor(private readonly object: object) {
    this.#watched = unsetFieldsOf(object).map((name) => ({ name, text: undefined }))
    for (const name of Reflect.ownKeys(object)) {
      const property = Object.getOwnPropertyDescriptor(object, name) as PropertyDescriptor
      // Hidden symbols are the marks of libraries, this one included.
      if (typeof name === 'string' || property.enumerable) this.#fields.set(String(name), readField(object, property))
      if (typeof name === 'string' && property.writable && typeof (property.value ?? '') === 'string')
        this.#watched.push({ name, text: property.value ?? undefined })
    }
    if (keepsPrivateFields(object)) this.#fields.set('#private', { data: '', things: [identityOf(object)] })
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
