import { isProxy, kindOf } from '@wrap/core/internal'
import { canonicalText } from '../keys/key-text.js'
import { Classes } from '../values/classes.js'

type Args = readonly unknown[]

/** A call that may be a hit pays for the copy, so there is a bound. What lies past it is kept by reference. */
const MOST_VALUES = 1000

/**
 * Copies the plain data in a call's arguments, which the caller may change while the call waits for its method.
 *
 * @returns A function that gives them as they were. One that has not changed is the caller's own.
 */
export function keep(args: Args): () => Args {
  const budget = { left: MOST_VALUES }
  const copies = args.map((argument) => copyOf(argument, budget))
  return () => args.map((argument, place) => (isAsCopied(argument, copies[place]) ? argument : copies[place]))
}

/** An instance cannot be copied, but a change to one that holds only data can be noticed. A client holds functions. */
export function contentOfInstances(args: Args): string {
  const contentOf = (instance: unknown): string => {
    try {
      return canonicalText(structuredClone(instance), new Classes())
    } catch {
      return ''
    }
  }
  return args
    .map((argument) => (Object(argument) === argument && !kindOf(argument as object) ? contentOf(argument) : ''))
    .join('')
}

function copyOf(value: unknown, budget: { left: number }): unknown {
  if (typeof value !== 'object' || !value || budget.left < 0 || isProxy(value)) return value
  const kind = kindOf(value)
  if (kind === 'Date') return new Date(value as Date)
  if (kind === 'Array') {
    budget.left -= (value as unknown[]).length + 1
    return (value as unknown[]).map((item) => copyOf(item, budget))
  }
  if (kind !== 'Object') return value
  const properties = Object.getOwnPropertyDescriptors(value)
  for (const property of Object.values(properties)) {
    budget.left--
    if ('value' in property) property.value = copyOf(property.value, budget)
  }
  return Object.create(Object.getPrototypeOf(value), properties)
}

function isAsCopied(value: unknown, copy: unknown): boolean {
  if (Object.is(value, copy)) return true
  if (typeof value !== 'object' || typeof copy !== 'object' || !value || !copy) return false
  const kind = kindOf(copy)
  if (kind !== kindOf(value)) return false
  if (kind === 'Date') return Object.is(+value, +copy)
  if (kind !== 'Array' && kind !== 'Object') return false
  const [now, then] = [Object.getOwnPropertyDescriptors(value), Object.getOwnPropertyDescriptors(copy)]
  const [names, oldNames] = [Object.keys(now), Object.keys(then)]
  const isAsItWas = (name: string, place: number): boolean =>
    name === oldNames[place] && isAsCopied(now[name]?.value, then[name]?.value)
  return names.length === oldNames.length && names.every(isAsItWas)
}
