import { type Key, sameItems, tagToken, tokensOfKey } from '../keys/key.js'
import type { TokenList } from './token-list.js'

/** Tokens are compared with `===`. One that is missing is `undefined`. */
export type Tokens = readonly unknown[]

/** The tokens that a result stands under. It may be served for as long as none of them has been destroyed. */
export interface Basis {
  readonly key: Key
  /** Those that were known before the method ran, in the order of `tokensOfKey`. */
  readonly tokens: Tokens
  /** Those of the cached calls that the method made, and of the tags in its result. Some may be the key's too. */
  readonly discovered: TokenList
}

export function sameTokens(first: Tokens | undefined, second: Tokens | undefined): boolean {
  return !!first && !!second && !first.includes(undefined) && sameItems(first, second)
}

/** A name may come twice. */
export function namesOf({ key, discovered }: Basis): readonly string[] {
  return discovered.size ? tokensOfKey(key).concat(discovered.names()) : tokensOfKey(key)
}

/** In the order of `namesOf`. */
export function tokensOf({ tokens, discovered }: Basis): Tokens {
  return discovered.size ? tokens.concat(discovered.tokens()) : tokens
}

/** The names of the tokens of those `tags` that a key does not have already. */
export function namesBeyond(key: Key, tags: readonly string[]): string[] {
  if (!key.tags.length) return tags.map(tagToken)
  const known = new Set(key.tags)
  return tags.filter((tag) => !known.has(tag)).map(tagToken)
}
