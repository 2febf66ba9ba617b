import type { Inspection } from '../engine/backend.js'
import { NO_TOKENS } from '../engine/token-list.js'
import { type Key, slotOf, tokensOfKey } from '../keys/key.js'
import { answered } from './batcher.js'
import type { ReadAccess } from './entry-reader.js'
import { readRecord, tokenIdsOf } from './record.js'
import { storeError } from './store-error.js'
import { fit } from './store-keys.js'
import { idOf } from './token.js'

/** Reads a record under whatever tokens it was stored, and finds out which of those are gone. */
export async function inspectRecord(access: ReadAccess, key: Key): Promise<Inspection> {
  const { keys, classes, invalidations } = access
  const slot = fit(slotOf(key))
  const storeKey = keys.entry(slot)
  const [record] = await fetchOrThrow(access, [storeKey])
  const ownNames = tokensOfKey(key)
  const ownIds = tokenIdsOf(record)
  const parsed = readRecord(record, slot, { key, tokens: ownIds, discovered: NO_TOKENS }, classes)
  if (!parsed || ownIds.length !== ownNames.length) return { storeKey }

  const { dependencies = [] } = parsed
  const discovered = dependencies.map(([name]) => name)
  const names = [...ownNames, ...discovered]
  // Ids are random, so it need not be known which of them was whose.
  const ids = new Set([...ownIds, ...dependencies.map(([, id]) => id)])
  const tokenKeys = names.map((name) => keys.token(name))
  const isOwed = tokenKeys.map((tokenKey) => invalidations.owes(tokenKey))
  const tokens = await fetchOrThrow(access, tokenKeys)
  const isInPlace = (token: unknown): boolean => typeof token === 'string' && ids.has(idOf(token))
  const destroyed = names.filter((_, place) => isOwed[place] || !isInPlace(tokens[place]))
  const { snapshot, freshUntil } = parsed.entry
  return { storeKey, remains: { snapshot, freshUntil, discovered, destroyed } }
}

export async function fetchOrThrow(
  access: Pick<ReadAccess, 'fetches'>,
  storeKeys: readonly string[],
): Promise<unknown[]> {
  const fetches = storeKeys.map((storeKey) => access.fetches.of(storeKey))
  await answered(fetches)
  const failed = fetches.find(({ isAnswered }) => !isAnswered)
  if (failed) throw storeError(failed.failure ?? 'it has been failing, or the cache is closed')
  return fetches.map(({ reply }) => reply)
}
