import type { Method } from '../decorators/decorator.js'
import { siteOf } from '../decorators/site.js'

export type Key = string | symbol

/** The method by which `util.inspect`, and so `console.log`, lets an object say how it is shown. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom')

const IMPLICIT: ReadonlySet<Key> = new Set([
  'then',
  'toJSON',
  'toString',
  'valueOf',
  Symbol.asyncIterator,
  Symbol.hasInstance,
  Symbol.iterator,
  Symbol.toPrimitive,
  INSPECT,
])

/** Whether the runtime calls this method by itself, to await, print, serialize or iterate over an object. */
export function isImplicit(key: Key): boolean {
  return IMPLICIT.has(key)
}

/** Whether a value is just what every object inherits under that key. */
export function isUniversal(key: Key, value: unknown): boolean {
  return key in Object.prototype && value === Reflect.get(Object.prototype, key)
}

/** Like `in`, but what every object inherits does not count. */
export function declares(object: object, key: Key): boolean {
  if (key === 'constructor' || key === '__proto__') return false
  return key in object && !(key in Object.prototype && isUniversal(key, Reflect.get(object, key)))
}

/** The object or prototype that a member is defined on. */
export function holderOf(object: object | null, key: Key): object | null {
  return !object || Object.hasOwn(object, key) ? object : holderOf(Object.getPrototypeOf(object), key)
}

/** Whether a member is a method. No getter runs to find out. */
export function hasMethod(object: object, key: Key): boolean {
  const holder = holderOf(object, key)
  // Only a proxy has members that no holder defines, and then reading is the one way to tell.
  return typeof (holder ? Object.getOwnPropertyDescriptor(holder, key)?.value : Reflect.get(object, key)) === 'function'
}

/** Whether a function is sure to return a promise, under any @wrap decorators and wrappers. */
export function isDeclaredAsync(method: Method): boolean {
  return siteOf(method, '').returnsPromise
}

/** Names an object's class for messages. It reads only the prototype, so a lazy object stays unbuilt. */
export function classNameOf(object: object): string {
  return (typeof object === 'function' ? object : Object.getPrototypeOf(object)?.constructor)?.name || 'Object'
}
