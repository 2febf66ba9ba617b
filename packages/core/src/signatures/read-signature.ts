import { type COMPUTED, decodeEscapes, readKey, readLiteral } from './literals.js'
import { scanParameterList, splitAtCommas, type Token } from './tokens.js'

/** A parameter, or a part of one that it destructures. */
export interface Binding {
  /** Where the value comes from: a position in a list, or the name of a property. */
  readonly key: number | string | typeof COMPUTED
  /** The variable that takes the value. A pattern has `parts` in its place. */
  readonly name: string | undefined
  readonly parts: readonly Binding[]
  readonly rest: boolean
  /** Set when it is unknown whether this takes the first argument or all, so only a call with one can be keyed. */
  readonly mayBeRest?: boolean
  /** The default: a literal's value, `COMPUTED`, or `undefined` when there is none. */
  readonly fallback: unknown
}

export interface Signature {
  readonly parameters: readonly Binding[]
  /** Whether the function may read arguments that it does not declare. */
  readonly usesArguments: boolean
  /** Whether a minifier seems to have renamed its variables. */
  readonly renamed: boolean
}

export function readSignature(source: string, renamed?: boolean): Signature {
  const [tokens, end] = scanParameterList(source)
  return {
    parameters: readBindings(tokens, false),
    usesArguments: /\barguments\b|\[native code]/.test(source),
    // Failing better evidence: compilers put a space before a function's body, and minifiers do not.
    renamed: renamed ?? source[end] === '{',
  }
}

function readBindings(list: readonly Token[], byName: boolean): Binding[] {
  return splitAtCommas(list).map((tokens, position) => {
    const rest = tokens[0] === '...'
    if (rest) tokens.shift()
    const key = byName ? readKey(tokens[0]) : position
    const [target, equals, ...fallback] = tokens[1] === ':' ? tokens.slice(2) : tokens
    return {
      key,
      name: typeof target === 'string' ? decodeEscapes(target) : undefined,
      parts: typeof target === 'object' ? readBindings(target.tokens, target.open === '{') : [],
      rest,
      fallback: equals && readLiteral(fallback),
    }
  })
}
