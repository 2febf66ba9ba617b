import type { Site } from '../decorators/site.js'
import { isObject } from '../is-object.js'
import type { Binding } from '../signatures/read-signature.js'
import { isProxy, kindOf } from '../values/kind-of.js'
import { bindValue, checkParts, hasDefault } from './bind-value.js'

/**
 * Prepares to key calls on all of their arguments. The result returns a call's arguments as the method sees them:
 * one that is left out becomes its literal default, or `undefined`. It throws a `WrapError` for a computed default.
 * What `map` or a GraphQL server adds to the arguments is left out, unless the method can read it.
 */
export function compileArguments(site: Site): (args: readonly unknown[]) => readonly unknown[] {
  const { parameters, usesArguments } = site.signature
  const fill = fillParameters(parameters)
  if (usesArguments) {
    // Such a method can tell an argument that was left out from one that was passed.
    return (args) => {
      fill(args) // Throws for a computed default.
      return args
    }
  }
  // A decorator beneath may read any argument.
  if (parameters.at(-1)?.rest || site.hasDecoratorsBeneath) return fill
  const declared = parameters.length
  return (args) => {
    if (args.length <= declared) return fill(args)
    if (endsAsResolverCall(args)) return fill(args.slice(0, declared))
    if (!endsAsIteration(args)) return fill(args)
    const withoutIndexAndList = args.length - 2
    return fill(args.slice(0, Math.max(declared, withoutIndexAndList)))
  }
}

/** Whether the last argument is the `info` that GraphQL gives each resolver. */
function endsAsResolverCall(args: readonly unknown[]): boolean {
  const info = args.at(-1)
  return args.length >= 3 && isObject(info) && !isProxy(info) && 'fieldNodes' in info && 'parentType' in info
}

/** Whether the last arguments are an item, its place and its collection, as `map` and `forEach` pass them. */
function endsAsIteration(args: readonly unknown[]): boolean {
  if (args.length < 3) return false
  const [item, place, list] = args.slice(-3)
  if (Array.isArray(list) || ArrayBuffer.isView(list))
    return typeof place === 'number' && place in list && Object.is((list as unknown[])[place], item)
  const kind = isObject(list) && !isProxy(list) ? kindOf(list) : undefined
  if (kind === 'Set') return Object.is(place, item) && (list as Set<unknown>).has(item)
  const map = list as Map<unknown, unknown>
  return kind === 'Map' && map.has(place) && Object.is(map.get(place), item)
}

/** Makes a function that gives each of `parameters` its value, in a copy if any differs from its argument. */
export function fillParameters(parameters: readonly Binding[]): (args: readonly unknown[]) => readonly unknown[] {
  const named = parameters.filter(({ rest }) => !rest)
  const lastPosition = (named.at(-1)?.key ?? -1) as number
  const defaulted = named.filter(hasDefault)
  const anyHasDefault = defaulted.length > 0
  // A default inside a pattern may be in play although every argument is there.
  const patternHasDefault = defaulted.some(({ parts }) => parts.length > 0)

  return (args) => {
    const isLeftOut = args.length <= lastPosition || (anyHasDefault && args.includes(undefined))
    if (!isLeftOut && !patternHasDefault) return args
    const filled = [...args]
    for (const parameter of named)
      filled[parameter.key as number] = checkParts(bindValue(args, parameter, []), parameter)
    return filled
  }
}
