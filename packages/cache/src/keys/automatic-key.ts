import { compileArguments, type Site } from '@wrap/core'
import { isSignal, kindOf } from '@wrap/core/internal'
import { withoutSignal } from './key-encoder.js'
import type { KeyOwner } from './key-owner.js'
import { argumentsText, variantPart } from './key-text.js'
import type { KeyReader } from './template.js'

type Fill = (args: readonly unknown[]) => readonly unknown[]

/** Keys a call on its owner, its method and all of its arguments: `Users.search("ann",2)`. */
export function compileAutomaticKey(site: Site, ownerOf: KeyOwner): KeyReader {
  const fill = withoutSignals(compileArguments(site))
  const method = String(site.name)
  return (target, args, classes, precision) => {
    const { name, fingerprint } = ownerOf(target)
    const all = fill(args)
    // Arguments that were left out would only clutter the text. Their number still tells entries apart.
    const given = all.at(-1) === undefined ? all.slice(0, all.findLastIndex((value) => value !== undefined) + 1) : all
    const { text, details } = argumentsText(given, classes, precision)
    const leftOut = all.length - given.length
    const variant = leftOut ? `of ${fingerprint} ${leftOut}` : `of ${fingerprint}`
    return { text: `${name}.${method}(${text})`, variant: details ? variant + variantPart(details) : variant }
  }
}

/** Makes a signal count as an argument that was left out. */
function withoutSignals(fill: Fill): Fill {
  function drop(args: readonly unknown[]): unknown[] {
    const end = args.findLastIndex((argument) => !isSignal(argument)) + 1
    return args.slice(0, end).map((argument) => (isSignal(argument) ? undefined : argument))
  }
  return (args) => {
    if (!args.some(isSignal)) return fill(args)
    try {
      return fill(drop(args))
    } catch {
      // Its default may be computed, as `AbortSignal.timeout(500)` is. Any other such default throws again.
      return drop(fill(args))
    }
  }
}

/**
 * `get(1, { signal })` has the key of `get(1, {})`, and whoever invalidates `get(1)` means that too. This gives either call
 * the arguments of the other, or nothing if a call has no such twin.
 */
export function compileTwin(site: Site): (args: readonly unknown[]) => readonly unknown[] | undefined {
  const fill = withoutSignals(compileArguments(site))
  return (args) => {
    const all = fill(args)
    const last = all.at(-1)
    if (all.length && last === undefined) return all.with(-1, {})
    const isPlain = typeof last === 'object' && last && kindOf(last) === 'Object'
    const holdsNothing = isPlain && !withoutSignal(Object.keys(last), last).length
    return holdsNothing && fillsNothingIn(all.slice(0, -1)) ? all.slice(0, -1) : undefined
  }

  function fillsNothingIn(args: readonly unknown[]): boolean {
    try {
      return fill(args)[args.length] === undefined
    } catch {
      return false
    }
  }
}
