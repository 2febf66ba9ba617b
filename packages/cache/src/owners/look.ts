import { digestOf } from '../keys/digest.js'
import { processWide } from '../process-wide.js'
import { keepsPrivateFields } from './class-traits.js'
import { type Field, identityOf, readField } from './field.js'

/** What an object's own fields say of whose data it has. */
export interface Look {
  /** Of its plain data, or empty if it has none. */
  readonly digest: string
  readonly dataFields: readonly string[]
  /** The same exactly for objects that hold the very same things besides. Empty if it holds none. */
  readonly things: string
  readonly thingFields: readonly string[]
}

export const NO_LOOK: Look = { digest: '', dataFields: [], things: '', thingFields: [] }

/** In place of a string: the property is not to be read. */
const UNREAD = null

const judgements = /* @__PURE__ */ processWide('judgements', () => new WeakMap<object, Judgement>())

export function judgementOf(object: object): Judgement {
  if (!judgements.has(object)) judgements.set(object, new Judgement(object))
  return judgements.get(object) as Judgement
}

/** An object as it was at its first cached call, so that its counters do not matter, but with its strings as they are. */
export class Judgement {
  readonly #fields = new Map<string, Field>()
  /** For each property in the order of `for…in`: its value if that is a string. */
  #strings: (string | undefined | typeof UNREAD)[] = []
  #look = NO_LOOK

  constructor(private readonly object: object) {
    for (const key of Reflect.ownKeys(object)) {
      const property = Object.getOwnPropertyDescriptor(object, key) as PropertyDescriptor
      // Hidden symbols are the marks of libraries, this one included.
      if (typeof key === 'string' || property.enumerable) this.#fields.set(String(key), readField(object, property))
    }
    if (keepsPrivateFields(object)) this.#fields.set('#private', { data: '', things: [identityOf(object)] })
    this.#conclude()
  }

  /** It is the same object for as long as nothing has changed. Each hit asks. */
  get look(): Look {
    if (this.#hasSameStrings()) return this.#look
    const { object } = this
    for (const name of new Set([...this.#fields.keys(), ...Object.keys(object)])) {
      const property = Object.getOwnPropertyDescriptor(object, name) ?? {}
      const wasString = this.#fields.get(name)?.data.startsWith('"') && !name.startsWith('Symbol(')
      if (wasString || typeof property.value === 'string') this.#fields.set(name, readField(object, property))
    }
    this.#conclude()
    return this.#look
  }

  #hasSameStrings(): boolean {
    const object = this.object as Record<string, unknown>
    const strings = this.#strings
    let place = 0
    for (const name in object) {
      const known = strings[place++]
      if (place > strings.length) return false
      if (known === UNREAD) continue
      const value = object[name]
      if (typeof value === 'string' ? value !== known : known !== undefined) return false
    }
    return place === strings.length
  }

  #conclude(): void {
    this.#strings = []
    for (const name in this.object) {
      const { value, get } = Object.getOwnPropertyDescriptor(this.object, name) ?? { get: true }
      this.#strings.push(get ? UNREAD : typeof value === 'string' ? value : undefined)
    }
    const fields = [...this.#fields].sort(([one], [other]) => (one < other ? -1 : 1))
    const withData = fields.filter(([, { data }]) => data)
    const withThings = fields.filter(([, { things }]) => things.length)
    const digest = withData.length ? digestOf(`${withData.map(([name, { data }]) => JSON.stringify(name) + data)}`) : ''
    const things = `${withThings.map(([name, field]) => JSON.stringify(name) + field.things)}`
    if (digest === this.#look.digest && things === this.#look.things) return
    this.#look = {
      digest,
      dataFields: withData.map(([name]) => name),
      things,
      thingFields: withThings.map(([name]) => name),
    }
  }
}
