import { encode } from './encode.js'

/**
 * Where a result belongs in a table, as a file's folders and name say where it belongs on a disk. The steps of the path
 * and the name are primitives, so a key that is stored keeps no object alive.
 */
export interface Key {
  readonly path: readonly unknown[]
  readonly name: unknown
  /** The values that the key names by identity. Its result must not outlive these, nor keep them alive. */
  readonly weakKeys?: readonly WeakKey[]
}

/** What a result depends on besides the arguments. */
export interface CallContext {
  /** What `keySpecifier` returned, as a list of one. Empty if there is no `keySpecifier`. */
  readonly specifier: readonly unknown[]
  /** The `this` of a memoized function's call. */
  readonly receiver: unknown
}

/** The name is the text of the values. The variant is the text of all that `forget` pays no heed to. */
export interface TextKey extends Key {
  readonly path: readonly [start: typeof TEXTS, variant: string]
  readonly name: string
}

/** No argument can be this symbol, so a string argument cannot pose as the text of an object. */
export const TEXTS: unique symbol = Symbol()

/**
 * Keys any call. The receiver ends the variant, so the variant of a call with no receiver is a prefix of the variant of
 * the same call with any.
 */
export function textKeyOf(values: readonly unknown[], byIdentity: boolean, context?: CallContext): TextKey {
  const { text, orders, weakKeys } = encode(values, byIdentity)
  if (!context) return { path: [TEXTS, `${orders}|||`], name: text, weakKeys }

  const specifier = encode(context.specifier, false)
  const receiver = encode(context.receiver === undefined ? [] : [context.receiver], true)
  return {
    path: [TEXTS, `${orders}|${specifier.orders}|${specifier.text}|${receiver.text}`],
    name: text,
    weakKeys: [...weakKeys, ...specifier.weakKeys, ...receiver.weakKeys],
  }
}
