import { WrapError } from '@wrap/core'
import { isAsShortAsMinified, isSignal, kindOf } from '@wrap/core/internal'
import { hasHiddenState, hasPrivateState } from './classes.js'

export type Purpose = 'key' | 'result'

const RECIPE = '{ type, encode, decode }'
const KEY_ON_A_PART = "Key on a part of it, as in key: 'user:{user.id}'"
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/

/** Says why a value cannot be in a key or a result. */
export class Refusal extends WrapError {
  /** A sentence that names the place of the value. It is no part of the message, which stays the same for each place. */
  place = ''

  /** @param culprit The value that cannot be held, if the fault is in one. */
  constructor(
    purpose: Purpose,
    readonly what: string,
    fix: string,
    readonly culprit?: unknown,
    code = purpose === 'key' ? 'UNKEYABLE_VALUE' : 'UNSTORABLE_VALUE',
  ) {
    super(code, `the ${purpose} holds ${what}. ${fix}`)
  }

  locateIn(root: unknown, rootName: string): void {
    const path = this.culprit === undefined ? undefined : pathTo(this.culprit, root)
    if (path) this.place = ` It is at ${rootName}${path}.`
  }
}

/** What a warning can add about the place of its problem. */
export function placeOf(problem: unknown): string {
  return problem instanceof WrapError ? ((problem as Partial<Refusal>).place ?? '') : ''
}

/** @param holder The instance that it is inside, if any. Its class may well be a library's, and not to be changed. */
export function adviseOnPart(purpose: Purpose, holder: object | undefined): string {
  if (!holder) return purpose === 'key' ? `${KEY_ON_A_PART}.` : 'Leave it out.'
  const otherwise = purpose === 'key' ? ', or key on a part of it' : ''
  return `It is inside an instance of ${nameOf(holder)}: list that class as ${RECIPE}${otherwise}.`
}

export function adviseOnInstance(instance: object, purpose: Purpose, holder: object | undefined): string {
  if (purpose === 'key' && isSignal(instance))
    return "Pass it as an argument, or as an argument's signal, and leave it out of any template."
  const own = `its class in the cache's classes${isMoreThanItsProperties(instance, purpose) ? ` as ${RECIPE}` : ''}`
  // The parts of a value such as a date are its library's own, and not for users to list.
  const ofHolder = holder && `${nameOf(holder)}, which holds it, as ${RECIPE}`
  const listing = `${(holder && 'toJSON' in holder ? [ofHolder, own] : [own, ofHolder]).filter(Boolean).join(', or ')}.`
  return purpose === 'key' ? `${KEY_ON_A_PART}, or list ${listing}` : `List ${listing}`
}

/** A class with `toJSON` has its own idea of how it is written, and often parts that users cannot list. */
function isMoreThanItsProperties(instance: object, purpose: Purpose): boolean {
  const values = Object.values(instance)
  if ('toJSON' in instance || values.some((value) => typeof value === 'function')) return true
  return (purpose === 'key' && !values.length) || hasPrivateState(instance.constructor) || hasHiddenState(instance)
}

export function nameOf(instance: object): string {
  const prototype = Object.getPrototypeOf(instance)
  const name = Object.hasOwn(prototype, 'constructor') ? prototype.constructor?.name : ''
  const tag = prototype[Symbol.toStringTag]
  const tagSaysMore = typeof tag === 'string' && isAsShortAsMinified(name ?? '')
  return (tagSaysMore ? tag : name) || 'an unnamed class'
}

/** The shortest way there, through properties and the values of maps and sets. */
function pathTo(culprit: unknown, root: unknown): string | undefined {
  const paths = new Map<unknown, string>([[root, '']])
  for (const [holder, path] of paths) {
    if (holder === culprit) return path
    if (typeof holder !== 'object' || !holder || ArrayBuffer.isView(holder)) continue
    for (const [name, value] of partsOf(holder)) {
      const isWorthIt = (typeof value === 'object' || value === culprit) && !paths.has(value)
      if (isWorthIt) paths.set(value, path + stepTo(name))
    }
  }
  return undefined
}

function partsOf(holder: object): (readonly [name: string, value: unknown])[] {
  const isCollection = kindOf(holder) === 'Map' || kindOf(holder) === 'Set'
  const items = isCollection ? Array.from((holder as Set<unknown>).values(), (item) => ['*', item] as const) : []
  return [...items, ...Object.entries(holder)]
}

export function stepTo(name: string): string {
  if (IDENTIFIER.test(name)) return `.${name}`
  return /^(\d+|\*)$/.test(name) ? `[${name}]` : `[${JSON.stringify(name)}]`
}
