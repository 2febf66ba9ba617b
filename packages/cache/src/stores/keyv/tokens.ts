import type { Lifetimes } from '../../engine/store.js'
import { ALL } from '../../keys/key.js'
import type { RemoteReading } from '../remote/reader.js'
import { wasCutShort } from '../remote/record.js'
import { HOUR, ID_LENGTH, MARGIN, MONTH, randomId, storeTtl } from '../remote/store-keys.js'

/**
 * On a Keyv a token is `<id>.<expiry>.<lifetime>`: 16 random hex digits, then two counts of seconds in base 36, which
 * are empty when it never expires. A final `?` marks it as provisional (see `TokenMaker`).
 */
const TOKEN = /^[\da-f]{16}\.[\da-z]*\.[\da-z]*\??$/

export function isToken(value: unknown): value is string {
  return typeof value === 'string' && TOKEN.test(value)
}

export function isProvisional(token: string): boolean {
  return token.endsWith('?')
}

export function idOf(token: string): string {
  return token.slice(0, ID_LENGTH)
}

export function makeToken(lifetime: number): string {
  const seconds = (time: number): string => (time === Infinity ? '' : Math.floor(time / 1000).toString(36))
  return `${randomId()}.${seconds(Date.now() + lifetime)}.${seconds(lifetime)}?`
}

/** When a token expires by its writer's clock. */
export function expiryOf(token: string): number {
  return millisecondsIn(token.slice(ID_LENGTH + 1, token.lastIndexOf('.')))
}

/** How long it was made to last. */
function lifetimeOf(token: string): number {
  return millisecondsIn(token.slice(token.lastIndexOf('.') + 1).replace('?', ''))
}

/**
 * A Keyv cannot give a token more time, since writing it again could undo an invalidation. So it starts with a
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

function millisecondsIn(seconds: string): number {
  return seconds ? Number.parseInt(seconds, 36) * 1000 : Infinity
}

// A Keyv cannot give a token more time, so one that would end too soon for a load has to be replaced.

/** What to do with a token that will not outlive the entry about to be loaded. Replacing it kills the entries under it. */
export type IfShort = 'keep' | 'replace if cheap' | 'replace if it ends soon' | 'replace'

/** With this much time left, a token is replaced only if that is cheap. A month more is enough for any entry. */
const TIME_ENOUGH = { 'replace if cheap': -Infinity, 'replace if it ends soon': HOUR, replace: MONTH }

/**
 * Whether to replace a token. That is cheap if its entries are brief or nearly over, but not if it was just made for
 * other, shorter-lived entries.
 */
export function isOutgrown(token: string, request: Lifetimes, ifShort: IfShort): boolean {
  if (ifShort === 'keep') return false
  const lifetime = lifetimeOf(token)
  const needed = storeTtl(request.lifetime) + request.loadTime
  const left = expiryOf(token) - Date.now()
  const isCheap = lifetime >= needed || lifetime <= 4 * MARGIN
  return needed > left && (isCheap || left < TIME_ENOUGH[ifShort])
}

export function whatIfShort({ entry, record, expected }: RemoteReading, { servesStale }: Lifetimes): IfShort {
  // New tokens would kill the stale entry that is being served meanwhile.
  if (entry && servesStale) return 'keep'
  if (wasCutShort(record)) return 'replace'
  // An entry with dependencies stands under tokens that were made for others, and their own loads keep them short.
  return expected ? 'replace if it ends soon' : 'replace if cheap'
}
