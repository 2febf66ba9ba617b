import type { Site } from '../decorators/site.js'
import type { Binding } from '../signatures/read-signature.js'
import { bindValue, checkParts, hasDefault } from './bind-value.js'

/**
 * Prepares to key calls on all of their arguments. The result returns a call's arguments as the method sees them:
 * one that is left out becomes its literal default, or `undefined`. It throws a `WrapError` for a computed default.
 */
export function compileArguments(site: Site): (args: readonly unknown[]) => readonly unknown[] {
  const { parameters, usesArguments } = site.signature
  const fill = fillParameters(parameters)
  // A method that reads `arguments` can tell an argument that was left out from one that was passed.
  if (!usesArguments) return fill
  return (args) => {
    fill(args) // Throws for a computed default.
    return args
  }
}

/** Makes a function that gives each of `parameters` its value, in a copy if any differs from its argument. */
export function fillParameters(parameters: readonly Binding[]): (args: readonly unknown[]) => readonly unknown[] {
  const named = parameters.filter(({ rest }) => !rest)
  const count = ((named.at(-1)?.key ?? -1) as number) + 1
  const defaulted = named.filter(hasDefault)
  const destructured = defaulted.some(({ parts }) => parts.length)

  return (args) => {
    if (args.length >= count && !destructured && !(defaulted.length && args.includes(undefined))) return args
    const filled = [...args]
    for (const parameter of named)
      filled[parameter.key as number] = checkParts(bindValue(args, parameter, []), parameter)
    return filled
  }
}
