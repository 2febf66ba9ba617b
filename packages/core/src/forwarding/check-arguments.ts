import { WrapError } from '../errors/wrap-error.js'
import { isObject } from '../is-object.js'
import { classNameOf } from './properties.js'

/** Any class, also one that is abstract or has a private constructor. */
export type Class<Instance = object> = NewableFunction & { readonly prototype: Instance }

export function isClass(value: unknown): value is Class {
  return typeof value === 'function' && isObject(value.prototype)
}

export function checkObject(subject: string, received: unknown): asserts received is object {
  if (isObject(received)) return
  throw new WrapError('INVALID_ARGUMENT', `${subject}: pass the object to wrap first.`, { received })
}

export function checkClass(subject: string, received: unknown): void {
  if (isClass(received)) return
  throw new WrapError('INVALID_ARGUMENT', `${subject}: pass a class first.`, { received })
}

export function checkInstance(subject: string, object: object, type: Class, fix: string): void {
  const found = classNameOf(object)
  if (object instanceof type) return
  throw new WrapError(
    'WRONG_CLASS',
    `${subject}: expected an instance of ${type.name}, but got one of ${found}. ${fix}`,
  )
}
