import type { Method } from '../decorators/decorator.js'
import { WrapError } from '../errors/wrap-error.js'
import { checkObject } from '../forwarding/check-arguments.js'
import { forward } from '../forwarding/forward.js'
import { classNameOf, hasMethod, type Key } from '../forwarding/properties.js'
import type { Overlaid } from './overlaid.js'

/** The property for what follows `get` or `set`: `Name` gives `name`, `URL` stays, and `tle` (of `settle`) is none. */
type PropertyFor<Suffix extends string> =
  Suffix extends Uncapitalize<Suffix>
    ? never
    : Suffix extends `${infer _First}${infer Rest}`
      ? Rest extends Uncapitalize<Rest>
        ? Uncapitalize<Suffix>
        : Suffix
      : never

type MethodKeys<Target> = { [Key in keyof Target]: Target[Key] extends Method ? Key : never }[keyof Target]

type AccessorKey<
  Target,
  Key extends keyof Target,
  Prefix extends string,
  Shape,
> = Key extends `${Prefix}${infer Suffix}`
  ? Target[Key] extends Shape
    ? Exclude<PropertyFor<Suffix>, MethodKeys<Target> | 'then'>
    : never
  : never

type Getters<Target> = {
  -readonly [Key in keyof Target as AccessorKey<
    Target,
    Key,
    'get',
    () => unknown
  >]: Target[Key] extends () => infer Value ? Value : never
}

type Setters<Target> = {
  -readonly [Key in keyof Target as AccessorKey<Target, Key, 'set', (value: never) => unknown>]: Target[Key] extends (
    value: infer Value,
  ) => unknown
    ? Value
    : never
}

type Accessors<Get, Set> = Readonly<Omit<Get, keyof Set>> &
  Pick<Get, keyof Get & keyof Set> & { [Key in Exclude<keyof Set, keyof Get>]: Set[Key] | undefined }

/**
 * Shows `getPrice()` and `setPrice(value)` as the property `price`. With no setter the property is read-only.
 *
 * `getUserId` gives `userId`, and `getURL` gives `URL`. The property hides a field of the same name, unless the getter
 * declares parameters, and never hides a method. It adds no keys to spread or JSON.
 *
 * @example withAccessors(product).price = 5.6
 */
export function withAccessors<Target extends object>(
  target: Target,
): Overlaid<Target, Accessors<Getters<Target>, Setters<Target>>> {
  checkObject('withAccessors', target)
  // Filled as keys are asked for, since a wrapper or a proxy cannot list its methods.
  const accessors = Object.create(null)
  return forward({
    passesFor: () => target,
    inner: () => target,
    ownerOf(key) {
      if (key in accessors) return accessors
      const accessor = accessorFor(target, key)
      return accessor ? Object.defineProperty(accessors, key, accessor) : target
    },
  })
}

function accessorFor(target: object, key: Key): PropertyDescriptor | undefined {
  // A `then` would be called by `await`.
  if (typeof key === 'symbol' || key === 'then') return undefined
  // An accessor hides a field, often the very one it guards, but never a method.
  const taken = key in target
  if (taken && hasMethod(target, key)) return undefined
  const suffix = key.charAt(0).toUpperCase() + key.slice(1)
  if (propertyFor(suffix) !== key) return undefined

  const members = target as Record<string, Method>
  const [getter, setter] = [`get${suffix}`, `set${suffix}`].map((name) =>
    name in target && typeof members[name] === 'function' ? name : undefined,
  )
  if (!getter && !setter) return undefined
  // `getItem(id)` is no getter of the field `item`.
  if (taken && getter && members[getter]?.length) return undefined

  return {
    configurable: true,
    get: () => (getter ? members[getter]?.() : members[key]),
    set(value) {
      if (!setter) {
        throw new WrapError(
          'READ_ONLY',
          `withAccessors: ${key} is read-only, since ${classNameOf(target)} has no set${suffix}. Add one with wrap.`,
        )
      }
      members[setter]?.(value)
    },
  }
}

function propertyFor(suffix: string): string | undefined {
  if (!/^\p{Lu}/u.test(suffix)) return undefined
  return /^.\p{Lu}/u.test(suffix) ? suffix : suffix.charAt(0).toLowerCase() + suffix.slice(1)
}
