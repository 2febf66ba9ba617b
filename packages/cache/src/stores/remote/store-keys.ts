import { sha256 } from '@noble/hashes/sha2.js'
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js'
import { ALL, tagName } from '../../keys/key.js'

/**
 * What a store could take for something else: control characters, halves of surrogate pairs, and whatever Keyv's
 * sanitizer strips. And `%`, which escapes them.
 */
const UNSAFE = /[%;$*\\\p{Cc}\p{Cs}]|(?<=-)-|(?<=\.\.)\//gu
/** Nearly all keys are short runs of these, which need no second look. */
const SAFE = /^[\w:|,@ =#"]*(?:[.-][\w:|,@ =#"]+)*$/

/** With a namespace and Keyv's own prefixes, keys stay within the 250 that Memcached and SQL adapters allow. */
const LONGEST = 120
const LONGEST_NAMESPACE = 70

/** The journal goes by a token's name, since on a Keyv it is one. */
export const JOURNAL = 'journal'

/** The keys of one namespace in a store. Their text stays readable, for someone with `redis-cli`. */
export class StoreKeys {
  /** Starts the key of every token, and of nothing else. */
  readonly tokenPrefix: string
  readonly entryPrefix: string
  readonly probe: string
  /** Those of the namespace's token, and of the journal. */
  readonly all: string
  readonly journal: string
  readonly prefix: string

  /** @param keyPrefix The user's own, which comes before all else as it is. */
  constructor(namespace: string, keyPrefix = '') {
    this.prefix = `${keyPrefix}@wrap:${shorten(escapeText(namespace).replaceAll(':', '%003a'), LONGEST_NAMESPACE)}:`
    this.tokenPrefix = `${this.prefix}token:`
    this.entryPrefix = `${this.prefix}entry:`
    this.probe = `${this.prefix}probe`
    this.all = this.token(ALL)
    this.journal = this.token(JOURNAL)
  }

  token(name: string): string {
    return this.tokenPrefix + fit(name)
  }

  tokens(names: readonly string[]): string[] {
    const keys: string[] = []
    for (const name of fitAll(names)) keys.push(this.tokenPrefix + name)
    return keys
  }

  /** Only a tag can be known too late for its token to do, so the journal must hear of it before its token goes. */
  isOfTag(tokenKey: string): boolean {
    return tokenKey.startsWith(tagName(''), this.tokenPrefix.length)
  }

  record(name: string): string {
    return `${this.prefix}record:${fit(name)}`
  }

  /** Marks that all may store under a provisional token. */
  settled(tokenId: string): string {
    return `${this.prefix}settled:${tokenId}`
  }

  /** Each set of tokens has its own lock, so nobody waits for a load that has been invalidated. */
  lock(fittedSlot: string, tokenIds: string): string {
    return `${this.prefix}lock:${shorten(`${fittedSlot}|${tokenIds}`, LONGEST + 50)}`
  }
}

/** Makes any text a safe part of a key. Different texts stay different. */
export function fit(text: string): string {
  return text.length <= LONGEST && SAFE.test(text) ? text : shorten(escapeText(text), LONGEST)
}

/** The same for many, with no call for each that needs no change. */
export function fitAll(texts: readonly string[]): string[] {
  const fitted: string[] = []
  for (const text of texts) fitted.push(text === ALL || (text.length <= LONGEST && SAFE.test(text)) ? text : fit(text))
  return fitted
}

function escapeText(text: string): string {
  return text.replace(UNSAFE, (char) => `%${char.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** Keeps the start of a long text, and adds the SHA-256 of all of it after `%#`, which no escaped text holds. */
function shorten(text: string, longest: number): string {
  if (text.length <= longest) return text
  return `${text.slice(0, longest - 66).replace(/\p{Cs}$/u, '')}${hashed(text)}`
}

export function hashed(text: string): string {
  return `%#${bytesToHex(sha256(utf8ToBytes(text)))}`
}

export const ID_LENGTH = 16

/** Hex digits that nothing else in a store has. */
export function randomId(): string {
  return crypto
    .randomUUID()
    .slice(-ID_LENGTH - 1)
    .replace('-', '')
}

const CENTURY = 100 * 365 * 86_400_000

/** Redis takes only whole numbers, and not enormous ones. */
export function storeTtl(lifetime: number): number {
  return lifetime > CENTURY ? Infinity : Math.ceil(lifetime)
}

/** Room for a load to run, and for clocks to differ. */
export const MARGIN = 30_000
export const HOUR = 3_600_000
export const MONTH = 30 * 24 * HOUR
