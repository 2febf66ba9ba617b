import { type Renaming, renamingBySpacing } from './build-traces.js'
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
  /** Whether the names were `recorded` by the plugin, or else seem to have been `kept` or `renamed` by the build. */
  readonly names: 'recorded' | 'kept' | 'renamed'
}

/** The engine does not show a built-in or bound function's source, so that one may read anything. */
const USES_ARGUMENTS = /\barguments\b|\[native code]/

/** @param renaming What the code around the function shows. */
export function readSignature(source: string, renaming: Renaming = 'unknown'): Signature {
  const [tokens, end] = scanParameterList(source)
  return {
    parameters: readBindings(tokens, 'position'),
    usesArguments: USES_ARGUMENTS.test(source),
    names: renaming === 'unknown' ? renamingBySpacing(source, end) : renaming,
  }
}

/** Each item is `...target`, `target = fallback` or `key: target = fallback`, and its target a name or a pattern. */
function readBindings(list: readonly Token[], keyedBy: 'position' | 'name'): Binding[] {
  return splitAtCommas(list).map((tokens, position) => {
    const rest = tokens[0] === '...'
    if (rest) tokens.shift()
    const key = keyedBy === 'name' ? readKey(tokens[0]) : position
    const [target, equals, ...fallback] = tokens[1] === ':' ? tokens.slice(2) : tokens
    const isPattern = typeof target === 'object'
    return {
      key,
      name: typeof target === 'string' ? decodeEscapes(target) : undefined,
      parts: isPattern ? readBindings(target.tokens, target.open === '{' ? 'name' : 'position') : [],
      rest,
      fallback: equals ? readLiteral(fallback) : undefined,
    }
  })
}
