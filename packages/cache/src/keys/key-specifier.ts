import { WrapError } from '@wrap/core'
import type { Classes } from '../values/classes.js'
import { Refusal } from '../values/refusal.js'
import { canonicalText, variantPart } from './key-text.js'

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
