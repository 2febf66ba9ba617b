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
  /** Kept by `namesOfKey`, which a load asks several times. */
  names?: readonly string[] | undefined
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

/** What an invalidation names is a key, a tag, or by this name the whole cache. */
export const ALL = 'all'

/** Starts the tags of the cache's own, by which it ends the entries that objects have shared. */
export const OBJECTS_TAG = '@wrap:objects:'

function keyName(text: string): string {
  return `key:${text}`
}

export function tagName(tag: string): string {
  return `tag:${tag}`
}

/** The names that a call knows of before its method runs: the whole cache's, its key's, then its tags'. */
export function namesOfKey(key: Key): readonly string[] {
  if (key.names) return key.names
  const names = key.text === NO_KEY ? [ALL] : [ALL, `key:${key.text}`]
  for (const tag of key.tags.length > 1 ? new Set(key.tags) : key.tags) names.push(`tag:${tag}`)
  key.names = names
  return names
}

/** The names of those `tags` that a key does not have already. */
export function namesBeyond(key: Key, tags: readonly string[]): string[] {
  const known = key.tags.length ? new Set(key.tags) : undefined
  const names: string[] = []
  for (const tag of tags) if (!known?.has(tag)) names.push(`tag:${tag}`)
  return names
}

export function namesOfInvalidation({ all, keys, tags }: Invalidation): string[] {
  return [...new Set([...(all ? [ALL] : []), ...keys.map(keyName), ...tags.map(tagName)])]
}

/** The keys and tags that these names stand for, sorted. */
export function keysAndTagsOf(names: Iterable<string>): KeysAndTags {
  const sorted = [...new Set(names)].sort()
  const after = (prefix: string): string[] =>
    sorted.filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length))
  return { keys: after(keyName('')), tags: after(tagName('')).filter((tag) => !tag.startsWith(OBJECTS_TAG)) }
}
