import { Encoder } from './encode.js'

/** Where a result belongs in a table. */
export interface Key {
  /**
   * One or two primitives are looked up as they are, and anything else as text. Each kind has shelves of its own, so
   * a string argument cannot pose as the text of an object.
   */
  readonly kind: 'single' | 'pairs' | 'texts'
  /** The first of a pair, or the text of the ambient state. */
  readonly shelf?: unknown
  readonly name: unknown
  readonly owners?: readonly WeakKey[] | undefined
}

/** State besides the arguments that a result depends on. */
export interface Ambient {
  readonly specifier: readonly unknown[]
  readonly receiver?: unknown
}

/** The name of the one result of a call with nothing in its key. */
export const NO_VALUES: unique symbol = Symbol()

export function keyOf(values: readonly unknown[], byIdentity: boolean, ambient?: Ambient): Key {
  if (!ambient && isMapKey(values[0])) {
    if (values.length === 0) return { kind: 'single', name: NO_VALUES }
    if (values.length === 1) return { kind: 'single', name: values[0] }
    if (values.length === 2 && isMapKey(values[1])) return { kind: 'pairs', shelf: values[0], name: values[1] }
  }
  const encoder = new Encoder()
  const name = encoder.encode(values, byIdentity)
  const shelf = ambient ? encoder.encode([ambient.receiver], true) + encoder.encode(ambient.specifier) : ''
  return { kind: 'texts', shelf, name, owners: encoder.owners }
}

/** A `Map` would hold an object strongly, and take -0 for 0. */
function isMapKey(value: unknown): boolean {
  return typeof value === 'object' ? !value : typeof value !== 'function' && !Object.is(value, -0)
}
