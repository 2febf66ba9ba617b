import { isObject } from '../is-object.js'

/** Makes `instanceof` also know the instances of this class's twin in another copy, such as the CommonJS build. */
export function shareClass(type: { readonly prototype: object }, name: string): void {
  const brand = Symbol.for(`@wrap/${name}`)
  Object.defineProperty(type.prototype, brand, { value: true })
  Object.defineProperty(type, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      // A subclass inherits this, and is asked as any class is.
      if (this !== type) return Function.prototype[Symbol.hasInstance].call(this, value)
      return isObject(value) && brand in value
    },
  })
}
