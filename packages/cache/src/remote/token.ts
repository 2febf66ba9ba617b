import type { Lifetimes } from '../engine/backend.js'
import { ALL } from '../keys/key.js'
import { ID_LENGTH, randomId } from './random-id.js'

/**
 * In a store a token is `<id>.<expiry>.<lifetime>`: 16 random hex digits, then two counts of seconds in base 36, which
 * are empty when it never expires. A final `?` marks it as provisional (see `TokenMaker`).
 */
const TOKEN = /^[\da-f]{16}\.[\da-z]*\.[\da-z]*\??$/

/** Room for a load to run, and for clocks to differ. */
export const MARGIN = 30_000
export const HOUR = 3_600_000
export const MONTH = 30 * 24 * HOUR
const CENTURY = 1200 * MONTH

export function isToken(value: unknown): value is string {
  return typeof value === 'string' && TOKEN.test(value)
}

export function isProvisional(token: string): boolean {
  return token.endsWith('?')
}

export function idOf(token: string): string {
  return token.slice(0, ID_LENGTH)
}

export function hasId(value: unknown, id: string): boolean {
  return typeof value === 'string' && idOf(value) === id
}

/** What is no token cannot pass for one here, since an id is random. */
export function idsOf(tokens: readonly unknown[]): string {
  let ids = ''
  for (const token of tokens) ids += typeof token === 'string' ? idOf(token) : '?'
  return ids
}

export function makeToken(lifetime: number, provisional: boolean): string {
  const seconds = (time: number): string => (time === Infinity ? '' : Math.floor(time / 1000).toString(36))
  return `${randomId()}.${seconds(Date.now() + lifetime)}.${seconds(lifetime)}${provisional ? '?' : ''}`
}

/** When a token expires by its writer's clock, unless it has been lengthened since. */
export function expiryOf(token: string): number {
  return millisecondsIn(token.slice(ID_LENGTH + 1, token.lastIndexOf('.')))
}

/** How long it was made to last. */
export function lifetimeOf(token: string): number {
  return millisecondsIn(token.slice(token.lastIndexOf('.') + 1).replace('?', ''))
}

/**
 * Not every store can give a token more time, since writing it again could undo an invalidation. So it starts with a
 * multiple of its entry's lifetime: a small one for a key, whose token is as good as gone with its entry, and larger ones
 * for what many entries share. One that runs out while still in use is followed by one that lasts four times as long, so
 * a broad tag's entries die together ever more rarely, while the tokens of one-off keys and tags soon drain.
 */
export function lifetimeFor(name: string, request: Lifetimes, outgrown?: string): number {
  const { loadTime, servesStale } = request
  const lifetime = Math.max(request.lifetime, Math.min(request.enclosingLifetime, MONTH))
  // The namespace has one token, so a long life costs nothing, and spares the cache from being emptied by its end.
  if (name === ALL && lifetime > MARGIN / 3) return storeTtl(lifetime * 2 + 12 * MONTH)
  // A stale entry is refreshed under the tokens it has, so those are not replaced in good time.
  const multiple = name === ALL ? 50 : servesStale ? 20 : name.startsWith('key:') ? 2 : 10
  const first = Math.min(lifetime * multiple, lifetime * 2 + MONTH) + loadTime * 2 + MARGIN
  return storeTtl(Math.max(first, outgrown ? Math.min(lifetimeOf(outgrown) * 4, MONTH) : 0))
}

/**
 * What a load asks of the tokens that it discovers. Each load of an entry may discover new ones, so they must end even if
 * the entry has no `ttl`.
 */
export function forDiscovered({ lifetime, loadTime, enclosingLifetime, servesStale }: Lifetimes): Lifetimes {
  return { lifetime: Math.min(lifetime, MONTH), loadTime, enclosingLifetime, servesStale }
}

/** Redis takes only whole numbers, and not enormous ones. */
export function storeTtl(lifetime: number): number {
  return lifetime > CENTURY ? Infinity : Math.ceil(lifetime)
}

function millisecondsIn(seconds: string): number {
  return seconds ? Number.parseInt(seconds, 36) * 1000 : Infinity
}
