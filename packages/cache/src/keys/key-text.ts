import { WrapError } from '@wrap/core'
import { LIMITS } from '../limits.js'
import type { Classes } from '../values/classes.js'
import { MARK } from '../values/kinds.js'
import { Refusal } from '../values/refusal.js'
import { DetailedKeyEncoder, isText, KeyEncoder } from './key-encoder.js'

/** Whether a value is wanted for an entry, or only for its text, as an invalidation wants it. */
export type Precision = 'entry' | 'text'

const ENCODERS = { entry: DetailedKeyEncoder, text: KeyEncoder }
const LONGEST_SIMPLE = 1000
/** Commas join the parts of a variant, a bar ends a slot's text, and a tilde escapes. */
const ESCAPES: Readonly<Record<string, string>> = { '|': '~0', ',': '~1', '~': '~2' }

/** Text that is the same exactly when the values have the same content. Throws for what cannot be in a key. */
export function canonicalText(value: unknown, classes: Classes): string {
  const encoder = new DetailedKeyEncoder(classes)
  return JSON.stringify(encoder.treeOf(value, 'value')) + encoder.details
}

/** The same in two parts: the JSON that invalidation goes by, and the details, which belong in the variant. */
export function argumentsText(
  args: readonly unknown[],
  classes: Classes,
  precision: Precision,
): { text: string; details: string } {
  if (args.every(isSimple)) return { text: checkLength(args.map(jsonOfSimple).join()), details: '' }
  const encoder = new ENCODERS[precision](classes, true)
  return { text: JSON.stringify(encoder.treeOf(args, 'arguments')).slice(1, -1), details: encoder.details }
}

/** Whether a value is its own tree, and far within the limits. Most arguments are, and need no encoder. */
function isSimple(value: unknown): boolean {
  if (typeof value === 'string') return value.length <= LONGEST_SIMPLE
  return typeof value === 'boolean' || (Number.isFinite(value) && !Object.is(value, -0))
}

function jsonOfSimple(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : `${value}`
}

/**
 * A value as it reads in a template, and its type. The type keeps `null` from being served the entry of `'null'`,
 * though both are invalidated as the same text. Strings and numbers have none, since `7` and `'7'` are one key. For an
 * entry, the type ends with any details.
 */
export function placeholderText(
  value: unknown,
  classes: Classes,
  precision: Precision = 'text',
): [text: string, type: string] {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint') return [`${value}`, '']
  if (value === null || value === undefined || typeof value === 'boolean') return [`${value}`, 'constant']

  const encoder = new ENCODERS[precision](classes)
  const tree = encoder.treeOf(value, 'value') as { [MARK]?: string; v?: unknown }
  // What stands for one piece of text, such as a date or a database's id, reads as that text.
  if (tree[MARK] && isText(tree.v)) return [`${tree.v}`, `${typeof tree.v} ${tree[MARK]}${encoder.details}`]
  return [JSON.stringify(tree), `json${encoder.details}`]
}

/** Checks a key or a tag that comes from a caller or a user's function, and makes it text. */
export function plainText(received: unknown, what: string): string {
  if (typeof received === 'string' && received && received.length <= LIMITS.keySize) return received
  if (isText(received) && received !== '') return checkLength(`${received}`)
  // What was received is not quoted: a warning is remembered by its message, and this one could vary without end.
  const kind = received === '' ? 'an empty string' : received === null ? 'null' : typeof received
  throw new WrapError('UNKEYABLE_VALUE', `${what} must be a string or a number, and not empty. Received ${kind}.`)
}

/** Checks what a user's function for keys or tags returned. */
export function listFrom(received: unknown, what: string): readonly unknown[] {
  if (Array.isArray(received)) return received
  if (received instanceof Promise) received.catch(() => {})
  throw new WrapError('UNKEYABLE_VALUE', `${what} returned ${typeof received}. Return a list.`)
}

export function checkTagCount<Tag>(tags: readonly Tag[]): readonly Tag[] {
  if (tags.length <= LIMITS.tags || new Set(tags).size <= LIMITS.tags) return tags
  throw new WrapError('TOO_MANY_TAGS', `the entry has more than ${LIMITS.tags} tags. Use fewer, broader ones.`)
}

export function checkLength(text: string): string {
  if (text.length <= LIMITS.keySize) return text
  throw new WrapError('TOO_LARGE', `the key holds more than ${LIMITS.keySize / 1e6} MB. Use a smaller part of it.`)
}

/** Makes any text fit into a key's variant. */
export function variantPart(text: string): string {
  return text.replace(/[|,~]/g, (char) => ESCAPES[char] as string)
}

/** Whether the value of the `keySpecifier` in a variant has this string. */
export function isSpecifiedBy(variant: string, text: string): boolean {
  const strings = variant.split(',for ')[1]?.match(/"(?:\\.|[^"\\])*"/g)
  return !!strings?.includes(variantPart(JSON.stringify(text)))
}

/** What a cache's `keySpecifier` adds to the variant of a key. Its errors name it, since no method's options can mend them. */
export function specifiedVariant(keySpecifier: () => unknown, classes: Classes): string {
  try {
    const value = keySpecifier()
    if (value !== undefined) return `,for ${variantPart(canonicalText(value, classes))}`
  } catch (cause) {
    if (cause instanceof Refusal) {
      const message = `the key holds ${cause.what}, from the cache's keySpecifier. Make that return an id, or other plain data.`
      throw new WrapError(cause.code, message)
    }
    const message = `the cache's keySpecifier threw (${cause}). Unless that is meant, make it return a value.`
    throw new WrapError('CALLBACK_FAILED', message, { cause })
  }
  throw new WrapError(
    'UNKEYABLE_VALUE',
    "the cache's keySpecifier returned undefined, so it is unknown whose call this is. Return null for a result that all may share.",
  )
}
