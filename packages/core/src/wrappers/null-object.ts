import type { Method } from '../decorators/decorator.js'
import { siteOf } from '../decorators/site.js'
import { WrapError } from '../errors/wrap-error.js'
import { type Class, checkClass } from '../forwarding/check-arguments.js'
import { INSPECT, type Key } from '../forwarding/properties.js'
import { isObject } from '../is-object.js'
import { checkOptions } from '../options/check-options.js'

type Answer<Instance, Member> = Member extends (...args: infer Args) => infer Result
  ? Exclude<Result | Awaited<Result>, Method> | ((this: Instance, ...args: Args) => Result | Awaited<Result>)
  : Member

export interface NullObjectOptions<Instance> {
  /**
   * What methods and getters return, unless `returns` names them. The compiler does not check it.
   * @default undefined
   */
  default?: unknown
  /**
   * What single methods and getters return. For a method, a function is run in its place.
   * @example { getName: '', rename() { return this } }
   */
  returns?: { [Key in keyof Instance]?: Answer<Instance, Instance[Key]> } | undefined
}

/** The runtime relies on what these return, so they answer as those of an empty object would. */
const NEUTRAL = new Map<Key, Method | undefined>([
  ['then', undefined],
  ['toJSON', () => ({})],
  ['toString', Object.prototype.toString],
  ['valueOf', Object.prototype.valueOf],
  [Symbol.toPrimitive, undefined],
])

/**
 * Makes an instance of a class that does nothing. No code of the class runs, its constructor included.
 *
 * A method declared `async` gives a promise of its answer; for another that returns promises, put one in `returns`.
 * Generators yield nothing, and setters do nothing. It is no thenable, and serializes as `{}`.
 *
 * @example nullObject(Product, { default: null, returns: { getName: '', getPrice: 0 } })
 */
export function nullObject<Instance extends object>(
  type: Class<Instance>,
  options: NullObjectOptions<NoInfer<Instance>> = {},
): Instance {
  checkClass('nullObject', type)
  const subject = `nullObject(${type.name})`
  checkOptions(subject, options, { default: 'any', returns: ['an object', isObject] })
  const returns = (options.returns ?? {}) as Record<Key, unknown>
  const members = membersOf(type.prototype)
  for (const key of Reflect.ownKeys(returns)) {
    if (members.has(key)) continue
    throw new WrapError(
      'UNKNOWN_MEMBER',
      `${subject}: the class has no method or getter ${String(key)}. Add a field or an abstract method with wrap.`,
    )
  }

  const object = Object.create(type.prototype)
  const define = (key: Key, descriptor: PropertyDescriptor): void =>
    Object.defineProperty(object, key, { ...descriptor, configurable: true })

  for (const [key, { value: method }] of members) {
    const given = Object.hasOwn(returns, key)
    const answer = given ? returns[key] : options.default
    if (!method) define(key, { get: () => answer, set() {} })
    else if (given) define(key, stub(method, typeof answer === 'function' ? answer.bind(object) : () => answer))
    else if (NEUTRAL.has(key)) define(key, { value: NEUTRAL.get(key), writable: true })
    else define(key, stub(method, emptyIteratorFor(key, method) ?? (() => answer)))
  }
  define(INSPECT, { value: () => `[${type.name}: null object]` })
  return object
}

/** The methods and accessors that a prototype has or inherits, short of those of every object. */
function membersOf(prototype: object | null): Map<Key, PropertyDescriptor> {
  if (!prototype || prototype === Object.prototype) return new Map()
  const members = membersOf(Object.getPrototypeOf(prototype))
  for (const key of Reflect.ownKeys(prototype)) {
    const descriptor = Object.getOwnPropertyDescriptor(prototype, key) as PropertyDescriptor
    const isData = 'value' in descriptor && typeof descriptor.value !== 'function'
    if (isData || key === 'constructor') members.delete(key)
    else members.set(key, descriptor)
  }
  return members
}

function emptyIteratorFor(key: Key, method: Method): Method | undefined {
  const { async, generator } = siteOf(method, key)
  if (key === Symbol.asyncIterator || (generator && async)) return async function* () {}
  return key === Symbol.iterator || generator ? function* () {} : undefined
}

function stub(method: Method, answer: Method): PropertyDescriptor {
  const value: Method = siteOf(method).returnsPromise ? async (...args) => answer(...args) : answer
  Object.defineProperties(value, { name: { value: method.name }, length: { value: method.length } })
  return { value, writable: true }
}
