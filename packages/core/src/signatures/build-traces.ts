// All that @wrap guesses about compilers, bundlers and minifiers, from the traces that they leave in source text.
// With `@wrap/plugin`, names are recorded and none of the guesses about them is asked.

/** Whether a minifier has renamed a function's variables. `unknown` leaves it to other traces. */
export type Renaming = 'renamed' | 'kept' | 'unknown'

/** How minifiers spell constants, with a space between tokens. */
export const MINIFIED_CONSTANTS: Readonly<Record<string, unknown>> = {
  '! 0': true,
  '! 1': false,
  'void 0': undefined,
  '1 / 0': Infinity,
}

/** What bundlers append to a name that shadows another: `user2`, `user$1`, `user_1`. */
const SUFFIX = /^([1-9]\d*)?([$_][1-9]\d*)*$/
const ENDS_IN_DIGIT = /\d$/
const LONGEST_MINIFIED_NAME = 2

/** The helpers that esbuild and tsc emit for standard decorators have these messages, and a variable named `done`. */
const HELPER_MESSAGE = /Already initialized|Cannot add init/
const HELPER_VARIABLE = /\bdone\b/
const ESBUILD_HELPER_VARIABLE = /\bdone\._/

/** `function (…)`, `(…) =>` or `args =>`. A compiler leaves a public method in method syntax. */
const FUNCTION_SYNTAX = /^(async\b\s*)?(function\b|\(|[\w$]+\s*=>)/
const FORWARDS_CALL = /\.(apply|call)\(/

/** What compilers make of `async` for a target before ES2017. */
const COMPILED_ASYNC = /__awaiter|__async\b|_async_?to_?generator/i
/** What they make of a `#private` member for a target before ES2022. */
const COMPILED_PRIVATE = /__private(Get|Add|Method)\b|_classPrivate|_class_private_/
/** `slot(this, name)`: the same, once a minifier has renamed the helper. */
const MINIFIED_PRIVATE = /\(this,/
/** Such a call with a variable, as compilers make it: of a function, and not of a method. */
const MINIFIED_SLOT = /(?<![\w$.])[\w$]{1,2}\(this,([\w$]{1,2})[,)]/g

/** A counter that istanbul, or its port to SWC or Oxc, has added for coverage: `cov_1a2b().b[0][0]++`. */
const COVERAGE_COUNTER = /\bcov_\w+(\(\))?\.[bfs]\[/
const COVERAGE_VARIABLE = /^cov_\w+$/

/** Whether an expression does nothing but count for coverage. The `++` stands at either end. */
export function isCoverageCounter(tokens: readonly unknown[]): boolean {
  const [variable] = tokens.filter((token) => token !== '++')
  return tokens.includes('++') && COVERAGE_VARIABLE.test(String(variable))
}

/**
 * A minifier renames the variable of a compiler's helper along with the user's. That it is still there proves something
 * only for esbuild's helper, since tsc's may come from a tslib outside the bundle.
 *
 * @param addInitializer From the context of a standard decorator.
 */
export function renamingByHelper(addInitializer: unknown): Renaming {
  const helper = String(addInitializer)
  if (ESBUILD_HELPER_VARIABLE.test(helper)) return 'kept'
  return HELPER_MESSAGE.test(helper) && !HELPER_VARIABLE.test(helper) ? 'renamed' : 'unknown'
}

/**
 * Failing better evidence: compilers put a space between a function's parameters and its body, and minifiers do not.
 * Nor does nyc, but a minifier would have renamed its counters.
 */
export function renamingBySpacing(source: string, endOfParameters: number): 'renamed' | 'kept' {
  return source[endOfParameters] === '{' && !COVERAGE_COUNTER.test(source) ? 'renamed' : 'kept'
}

/**
 * Whether a function's variables may all have a minifier's names. It hands them out in its own order, so its `e` need
 * not be the author's `e`, unless there is no other.
 */
export function mayBeMinified(variables: readonly string[], wasRenamed: boolean): boolean {
  if (variables.length < 2) return false
  if (isCoreMinified()) return variables.every(isAsShortAsMinified)
  // Traces in the user's code are weaker evidence, so they put only one-letter names in doubt.
  return wasRenamed && variables.every(({ length }) => length === 1)
}

/** If so, core is in the same minified bundle as the user's code. */
function isCoreMinified(): boolean {
  const probe = (longName: unknown): unknown => longName
  return !String(probe).includes('long')
}

/** Whether a build may have added a suffix to make this name. */
export function mayHaveSuffix(variable: string): boolean {
  return ENDS_IN_DIGIT.test(variable)
}

/** Whether `variable` is `name`, with or without a bundler's suffix. */
export function mayStandFor(variable: string, name: string): boolean {
  return variable.startsWith(name) && SUFFIX.test(variable.slice(name.length))
}

/** Whether a variable in compiled code may have this name by a build's doing, and not the author's. */
export function mayComeFromBuild(name: string): boolean {
  return isAsShortAsMinified(name) || mayHaveSuffix(name)
}

export function isAsShortAsMinified(name: string): boolean {
  return name.length <= LONGEST_MINIFIED_NAME
}

/** Whether a method may be `async` although its source does not say so: it was compiled down, or replaced. */
export function mayHideAsync(name: string, source: string): boolean {
  // A method's source starts with its name, and that of a function which was put in its place does not.
  const isOwn = source.replace(/^['"]/, '').startsWith(name) || source.startsWith('[')
  return !isOwn || COMPILED_ASYNC.test(source)
}

export function hasCompiledPrivate(source: string): boolean {
  return COMPILED_PRIVATE.test(source)
}

/** A field is made and then used, so its variable comes twice. That of a decorator's initializers comes once. */
export function mayHaveMinifiedPrivate(classSource: string): boolean {
  const variables = Array.from(classSource.matchAll(MINIFIED_SLOT), ([, variable]) => variable)
  return new Set(variables).size < variables.length
}

export function mayReadMinifiedPrivate(getterSource: string): boolean {
  return MINIFIED_PRIVATE.test(getterSource)
}

/**
 * Whether the source of a member seems to be that of a function which another library's decorator put in its place.
 * It only chooses the words of an error.
 *
 * @param isPublicMethod Compilers turn a `#private` method into a plain function, and a function is one to begin with.
 * @param takesAnything Whether it names no single parameter, as `(...args)` does.
 */
export function seemsForeign(source: string, isPublicMethod: boolean, takesAnything: boolean): boolean {
  return (isPublicMethod && FUNCTION_SYNTAX.test(source)) || (takesAnything && FORWARDS_CALL.test(source))
}
