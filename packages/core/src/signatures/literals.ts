import { isCoverageCounter, MINIFIED_CONSTANTS } from './build-traces.js'
import { splitAtCommas, type Token } from './tokens.js'

/** Stands for an expression whose value only running it would tell. */
export const COMPUTED: unique symbol = /* @__PURE__ */ Symbol.for('@wrap/computed')

const CONSTANTS: Readonly<Record<string, unknown>> = {
  true: true,
  false: false,
  null: null,
  undefined: undefined,
  NaN: Number.NaN,
  Infinity: Infinity,
}
const STRING_START = /^['"`]/
const NUMBER_START = /^\.?\d/

/** The value of a literal, however nested, or `COMPUTED`. */
export function readLiteral(tokens: readonly Token[]): unknown {
  const [first, ...others] = tokens
  if (first === '-') {
    const value = readLiteral(others)
    return typeof value === 'number' || typeof value === 'bigint' ? -value : COMPUTED
  }
  const text = tokens.join(' ')
  if (Object.hasOwn(CONSTANTS, text)) return CONSTANTS[text]
  if (Object.hasOwn(MINIFIED_CONSTANTS, text)) return MINIFIED_CONSTANTS[text]
  if (!first || others.length > 0) return COMPUTED

  if (typeof first === 'string') return readStringOrNumber(first)
  if (first.open === '(') return readCounted(first.tokens)
  if (first.open === '[') return readArray(first.tokens)
  return first.open === '{' ? readObject(first.tokens) : COMPUTED
}

function readStringOrNumber(token: string): unknown {
  if (STRING_START.test(token)) return decodeEscapes(token.slice(1, -1))
  if (!NUMBER_START.test(token)) return COMPUTED
  const digits = token.replaceAll('_', '')
  return digits.endsWith('n') ? BigInt(digits.slice(0, -1)) : Number(digits)
}

/** Under coverage, a default of `1` becomes `(counter++, 1)`. */
function readCounted(tokens: readonly Token[]): unknown {
  const counters = splitAtCommas(tokens)
  const value = counters.pop() ?? []
  return counters.length > 0 && counters.every(isCoverageCounter) ? readLiteral(value) : COMPUTED
}

function readArray(tokens: readonly Token[]): unknown {
  const values = splitAtCommas(tokens).map(readLiteral)
  return values.includes(COMPUTED) ? COMPUTED : values
}

function readObject(tokens: readonly Token[]): unknown {
  const entries = splitAtCommas(tokens).map(([key, colon, ...value]) => [
    readKey(key),
    colon === ':' ? readLiteral(value) : COMPUTED,
  ])
  return entries.some((entry) => entry.includes(COMPUTED)) ? COMPUTED : Object.fromEntries(entries)
}

/** The name of a property in an object literal or pattern. */
export function readKey(token: Token | undefined): string | typeof COMPUTED {
  if (typeof token !== 'string') return COMPUTED
  const isLiteral = STRING_START.test(token) || NUMBER_START.test(token)
  return isLiteral ? String(readStringOrNumber(token)) : decodeEscapes(token)
}

const CONTROLS: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', 0: '\0' }
/** `\u{1f600}`, `\u00e9`, `\xe9`, or a backslash before any other character. */
const ESCAPE = /\\(?:u\{(\w+)\}|u(\w{4})|x(\w\w)|(\r\n|.))/gs
const LINE_BREAK = /[\n\r\u2028\u2029]/

/**
 * Resolves the escapes of a string or a name. esbuild writes every non-ASCII character as one. Throws a `RangeError` for
 * one that names no character, which a compiler would have refused.
 */
export function decodeEscapes(text: string): string {
  return text.replace(ESCAPE, (_, codePoint, codeUnit, byte, char?: string) => {
    if (!char) return String.fromCodePoint(Number(`0x${codePoint ?? codeUnit ?? byte}`))
    // A backslash before a line break continues the line.
    return LINE_BREAK.test(char) ? '' : (CONTROLS[char] ?? char)
  })
}
