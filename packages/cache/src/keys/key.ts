/** Says which entry a call means, and what can invalidate it. */
export interface Key {
  /** The key as users write it: `user:7`. Invalidation goes by this alone. */
  readonly text: string
  /**
   * Tells apart entries whose text is the same: where the template ends and its values begin, the class of an automatic
   * key, and the `keySpecifier` value. With it, no argument can forge another call's entry. It has no `|`.
   */
  readonly variant: string
  readonly tags: readonly string[]
  /** Kept by `tokensOfKey`, which a load asks several times. */
  tokenNames?: readonly string[] | undefined
}

/** The text of a call that has tags to hand to its outer load, but no key. No invalidation can name it. */
export const NO_KEY = ''

export interface KeysAndTags {
  readonly keys: readonly string[]
  readonly tags: readonly string[]
}

/** What an invalidation covers. */
export interface Invalidation extends KeysAndTags {
  /** Set by `clear`. */
  readonly all: boolean
}

/** Names an entry among all others. */
export function slotOf({ text, variant }: Key): string {
  return `${text}|${variant}`
}

/** Whether two lists have the same items, whatever their order and repeats. */
export function sameItems(first: readonly unknown[], second: readonly unknown[]): boolean {
  let equal = 0
  while (equal < first.length && first[equal] === second[equal]) equal++
  return (equal === first.length && equal === second.length) || sameSets(new Set(first), new Set(second))
}

function sameSets(first: ReadonlySet<unknown>, second: ReadonlySet<unknown>): boolean {
  return first.size === second.size && [...first].every((item) => second.has(item))
}

/** Whether making a key again gives the same one. */
export function isStillKey(key: Key, makeKey: () => Key | undefined): boolean {
  try {
    const again = makeKey()
    return again?.text === key.text && again.variant === key.variant && sameItems(again.tags, key.tags)
  } catch {
    return false
  }
}

/** Each key, each tag and the whole cache has a token, which an invalidation destroys. This names the last. */
export const ALL = 'all'

/** Starts the tags of the cache's own, by which it ends the entries that objects have shared. */
export const OBJECTS_TAG = '@wrap:objects:'

export function keyToken(text: string): string {
  return `key:${text}`
}

export function tagToken(tag: string): string {
  return `tag:${tag}`
}

/** The names of the tokens that a call knows of before its method runs: the whole cache's, its key's, then its tags'. */
export function tokensOfKey(key: Key): readonly string[] {
  if (key.tokenNames) return key.tokenNames
  const names = [ALL, keyToken(key.text)]
  for (const tag of distinct(key.tags)) names.push(tagToken(tag))
  key.tokenNames = names
  return names
}

/** Makes a test for the names that are not those of a key's own tokens. */
export function isBeyond(key: Key): (name: string) => boolean {
  const own = new Set(tokensOfKey(key))
  return (name) => !own.has(name)
}

export function tokensOfInvalidation({ all, keys, tags }: Invalidation): string[] {
  return [...(all ? [ALL] : []), ...distinct(keys).map(keyToken), ...distinct(tags).map(tagToken)]
}

/** The keys and tags that tokens with these names stand for, sorted. */
export function keysAndTagsOf(names: readonly string[]): KeysAndTags {
  const sorted = [...new Set(names)].sort()
  const after = (prefix: string): string[] =>
    sorted.filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length))
  return { keys: after(keyToken('')), tags: after(tagToken('')).filter((tag) => !tag.startsWith(OBJECTS_TAG)) }
}

/** Making a `Set` costs more than a look at each pair of so few. */
const FEW = 8

export function distinct(texts: readonly string[]): readonly string[] {
  const hasNoRepeats = texts.length <= FEW && texts.every((text, index) => texts.indexOf(text) === index)
  return hasNoRepeats ? texts : [...new Set(texts)]
}
