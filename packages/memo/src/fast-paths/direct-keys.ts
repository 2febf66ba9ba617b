import { isProxy, kindOf, symbolsOf } from '@wrap/core/internal'
import type { Tree } from '../engine/tree.js'
import type { Key } from '../keys/key.js'
import { layoutOf } from './layout-cache.js'

/** Each value may cost a `Map` of its own, so more of them take less memory as text. */
const MOST_VALUES = 4

export const NO_PATH: readonly unknown[] = []
/** The name of the one result of a call with nothing in its key. */
export const NO_VALUES: unique symbol = Symbol()
/** Keeps the properties of an object apart from a list of the same primitives. */
const FLAT_OBJECTS = Symbol()
const PLACE_OF_ORDER = 2

/**
 * Keys a few primitives, or one small object of them, by the values themselves, which saves writing and hashing a text.
 * Of two equal lists of values, either both have such a key or neither has.
 */
export function directKeyOf(values: readonly unknown[], byIdentity: boolean): Key | undefined {
  if (values.length <= MOST_VALUES && values.every(isMapKey)) return keyOfPrimitives(values)
  return values.length === 1 && !byIdentity ? keyOfFlatObject(values[0]) : undefined
}

/** A `Map` would hold an object strongly, and take -0 for 0. */
export function isMapKey(value: unknown): boolean {
  if (typeof value === 'object') return value === null
  return typeof value !== 'function' && !Object.is(value, -0)
}

function keyOfPrimitives(values: readonly unknown[]): Key {
  if (values.length === 0) return { path: NO_PATH, name: NO_VALUES }
  if (values.length === 1) return { path: NO_PATH, name: values[0] }
  return { path: values.slice(0, -1), name: values[values.length - 1] }
}

function keyOfFlatObject(object: unknown): Key | undefined {
  if (typeof object !== 'object' || object === null || kindOf(object) !== 'Object') return undefined
  const names = Object.keys(object)
  if (names.length === 0 || names.length > MOST_VALUES) return undefined
  const values = Object.values(object)
  if (!values.every(isMapKey)) return undefined
  if (symbolsOf(object).length > 0 || isProxy(object)) return undefined

  // The path is the sorted names, their order in the object, and then the values. The last of those is the name.
  const { text, order, orderText } = layoutOf(names)
  const path = new Array<unknown>(order.length + PLACE_OF_ORDER)
  path[0] = FLAT_OBJECTS
  path[1] = text
  path[PLACE_OF_ORDER] = orderText
  const last = order.length - 1
  for (let index = 0; index < last; index++) path[PLACE_OF_ORDER + 1 + index] = values[order[index] as number]
  return { path, name: values[order[last] as number] }
}

/** A key, and those that some results have for the same properties in other orders. */
export function directKeysInAnyOrder(key: Key, results: Tree): Key[] {
  const { path, name } = key
  const orders = path[0] === FLAT_OBJECTS ? results.branchAt(path.slice(0, PLACE_OF_ORDER))?.branches : undefined
  return orders ? Array.from(orders, ([order]) => ({ path: path.with(PLACE_OF_ORDER, order), name })) : [key]
}
