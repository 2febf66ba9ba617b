import { TextMap } from '@wrap/core/internal'
import type { Key } from './key.js'

interface AnyMap<Name, Value> {
  get(name: Name): Value | undefined
  set(name: Name, value: Value): unknown
}

/** As `Map.prototype.getOrInsertComputed`, which Node 20 lacks. */
export function getOrInsert<Name, Value>(map: AnyMap<Name, Value>, name: Name, make: (name: Name) => Value): Value {
  let value = map.get(name)
  if (value !== undefined) return value
  value = make(name)
  map.set(name, value)
  return value
}

/** What a note costs besides its name and its value. */
const OVERHEAD = 128

/**
 * A map in bounded memory, for notes that only help. It has two generations. When the recent one is full it becomes the
 * older one, whose notes are forgotten unless they are used.
 */
export class ForgetfulMap<Value> {
  /** While it is, a caller need not even make a name. */
  isEmpty = true
  #recent = new Map<string, Value>()
  #older = new Map<string, Value>()
  #weight = 0

  /** @param mostWeight Roughly in bytes, for each of the two generations. */
  constructor(
    private readonly mostWeight: number,
    private readonly weightOf: (value: Value) => number = () => 0,
  ) {}

  get(name: string): Value | undefined {
    const recent = this.#recent.get(name)
    const older = recent ? undefined : this.#older.get(name)
    if (older) this.set(name, older)
    return recent ?? older
  }

  set(name: string, value: Value): void {
    this.delete(name)
    const weight = this.#weigh(name, value)
    if (weight > this.mostWeight) return
    if (this.#weight + weight > this.mostWeight) {
      this.#older = this.#recent
      this.#recent = new Map()
      this.#weight = 0
    }
    this.isEmpty = false
    this.#recent.set(name, value)
    this.#weight += weight
  }

  delete(name: string): void {
    const value = this.#recent.get(name)
    if (value !== undefined) this.#weight -= this.#weigh(name, value)
    this.#recent.delete(name)
    this.#older.delete(name)
    this.isEmpty = !this.#recent.size && !this.#older.size
  }

  #weigh(name: string, value: Value): number {
    return OVERHEAD + name.length + this.weightOf(value)
  }
}

/** So many variants stay when they are empty. There are few, unless a `keySpecifier` gives each user one. */
const MOST_KEPT_VARIANTS = 100
/** A plain `Map` is quicker, except with longer texts. */
const LONGEST_IN_MAP = 16_000

/** A map by entry. It looks up a key's variant and then its text: making and hashing one string would cost far more. */
export class BySlot<Value> {
  size = 0
  readonly #short = new Map<string, Map<string, Value>>()
  readonly #long = new TextMap<string, Map<string, Value>>()

  get({ variant, text }: Key): Value | undefined {
    return (variant.length + text.length > LONGEST_IN_MAP ? this.#long : this.#short).get(variant)?.get(text)
  }

  values(): Value[] {
    return [...this.#short.values(), ...this.#long.values()].flatMap((byText) => [...byText.values()])
  }

  set({ variant, text }: Key, value: Value): void {
    const byVariant = variant.length + text.length > LONGEST_IN_MAP ? this.#long : this.#short
    const byText = byVariant.get(variant) ?? (byVariant === this.#long ? new TextMap() : new Map())
    if (!byText.size) byVariant.set(variant, byText)
    const before = byText.size
    byText.set(text, value)
    this.size += byText.size - before
  }

  delete({ variant, text }: Key): void {
    const byVariant = variant.length + text.length > LONGEST_IN_MAP ? this.#long : this.#short
    const byText = byVariant.get(variant)
    if (!byText?.delete(text)) return
    this.size--
    if (!byText.size && byVariant.size > MOST_KEPT_VARIANTS) byVariant.delete(variant)
  }
}
