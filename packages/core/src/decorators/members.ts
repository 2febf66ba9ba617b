import { processWide } from '../copies/process-wide.js'
import { realObject } from '../real-object.js'
import { type Decorator, type DecoratorClass, familyOf } from './decorator.js'
import type { Site } from './site.js'

/** One use of one decorator on one member. */
export interface Member {
  readonly type: DecoratorClass
  readonly site: Site
  /** Counts up as decorators are applied: subclasses come after their bases, outer decorators after inner ones. */
  readonly order: number
  readonly fromClass: boolean
  /** The member's instance for an object, if it wraps the method for that object. */
  decoratorFor(target: object): Decorator | undefined
}

/**
 * Members are listed in two places, since either can miss some. Under a function stand the decorators that made it,
 * which a spy or another library's decorator hides. Under a prototype or class stand the members of its objects, which
 * a standard decorator can only tell when the first such object is constructed.
 */
const membersByFunction = /* @__PURE__ */ processWide('stacks', () => new WeakMap<object, readonly Member[]>())
const membersByHolder = /* @__PURE__ */ processWide('held members', () => new WeakMap<object, Set<Member>>())

function stackOf(method: unknown): readonly Member[] {
  return membersByFunction.get(method as object) ?? []
}

/** Whether a decorator of this family is among those that made a function. */
export function hasInStack(method: unknown, family: unknown): boolean {
  return stackOf(method).some(({ type }) => familyOf(type) === family)
}

export function addToStack(replacement: object, method: object, member: Member): void {
  membersByFunction.set(replacement, [...stackOf(method), member])
}

export function addToHolder(holder: object, member: Member): void {
  const members = membersByHolder.get(holder)
  if (members) members.add(member)
  else membersByHolder.set(holder, new Set([member]))
}

/**
 * The instances of a decorator on an object, outermost and most derived first, made now if no call has yet. Build
 * controls such as `memoOf` with it.
 *
 * @param name Narrows the result to one member. A private one is named with its `#`.
 */
export function decoratorsOf<Instance extends Decorator>(
  target: object,
  type: DecoratorClass<never, Instance>,
  name?: string | symbol,
): Instance[] {
  const real = realObject(target)
  return [...new Set([...heldMembers(real), ...visibleMembers(real, name)])]
    .filter((member) => familyOf(member.type) === familyOf(type) && (name === undefined || member.site.name === name))
    .sort((first, second) => second.order - first.order)
    .flatMap((member) => (member.decoratorFor(real) as Instance | undefined) ?? [])
}

/** Whether a method has a decorator of its own, in place of its class's, beneath another library's decorator. */
export function hasHiddenOwnDecorator(target: object, { type, site, order }: Member): boolean {
  return heldMembers(target).some(
    (other) =>
      familyOf(other.type) === familyOf(type) &&
      other.site.name === site.name &&
      other.order < order &&
      !other.fromClass &&
      !visibleMembers(target, site.name).includes(other),
  )
}

/** Whether a decorator of a family stands beneath another on one method. Where that is overridden, nothing tells. */
export function isHiddenBeneath(target: object, site: Site, family: unknown): boolean {
  const namesakes = heldMembers(target).filter((member) => member.site.name === site.name)
  const order = namesakes.find((member) => member.site === site)?.order ?? Infinity
  const isOverridden = chainOf(target).filter((holder) => Object.hasOwn(holder, site.name)).length > 1
  return !isOverridden && namesakes.some((member) => familyOf(member.type) === family && member.order < order)
}

/** The name of the class that declares a member or, where that cannot be seen, of the object's class. */
export function classNameFor(target: object | undefined, member: Member): string | undefined {
  const holder =
    chainOf(target ?? null).find((candidate) => ownMembers(candidate, member.site.name).includes(member)) ?? target
  return (member.site.static ? (holder as () => void) : holder?.constructor)?.name
}

function heldMembers(target: object): Member[] {
  return chainOf(target).flatMap((holder) => [...(membersByHolder.get(holder) ?? [])])
}

function visibleMembers(target: object, name: string | symbol | undefined): Member[] {
  return chainOf(target).flatMap((holder) =>
    (name === undefined ? Reflect.ownKeys(holder) : [name]).flatMap((key) => ownMembers(holder, key)),
  )
}

function ownMembers(holder: object, name: string | symbol): readonly Member[] {
  const descriptor = Object.getOwnPropertyDescriptor(holder, name)
  return stackOf(descriptor?.get ?? descriptor?.value)
}

function chainOf(object: object | null): object[] {
  return object ? [object, ...chainOf(Object.getPrototypeOf(object))] : []
}
