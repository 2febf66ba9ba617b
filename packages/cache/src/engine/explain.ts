import { type Key, type KeysAndTags, keysAndTagsOf, slotOf, tokensOfKey } from '../keys/key.js'
import type { Remains } from './backend.js'
import type { Dependencies } from './dependencies.js'
import { type Policy, staleTimeOf } from './policy.js'
import type { Item, Request } from './request.js'
import type { EngineState, Remarks } from './state.js'
import { decodeFor, hasLateTags, NOTHING } from './take.js'
import { TokenList } from './token-list.js'

/** What is known of one entry. */
export interface Explanation extends Remarks {
  /** The key's text, as `invalidate` takes it. */
  readonly key: string
  /** The entry's key in Redis, or for the Keyv. In the process there is none. */
  readonly storeKey: string | undefined
  /**
   * `stale`: past its `ttl`, but a stale mode may serve it. `absent`: nothing is known that this call could use. An
   * `expired` or `invalidated` entry becomes that in time.
   */
  readonly state: 'fresh' | 'stale' | 'expired' | 'invalidated' | 'absent'
  /** When its `ttl` ends or ended, by `Date.now()`. `Infinity` if it has none, and `undefined` if it is absent. */
  readonly expiresAt: number | undefined
  /** What can invalidate it, besides its own key. */
  readonly dependsOn: KeysAndTags
  /**
   * Those of them that have been invalidated, and its own key if that has. `clear` names none.
   *
   * A key or tag whose record the store has lost, as by eviction, counts as invalidated.
   */
  readonly invalidatedBy: KeysAndTags
}

export async function explain(engine: EngineState, { policy, items, owner }: Request): Promise<Explanation> {
  const item = items[0] as Item
  const { key } = item
  const { storeKey, remains: found } = await engine.backend.inspect(key)
  const remains = found && fits(found, policy, item) ? found : undefined
  const { keys, tags } = keysAndTagsOf([...tokensOfKey(key), ...(remains?.discovered ?? [])])
  const remarks = engine.remarks.get(slotOf(key))
  return {
    key: key.text,
    storeKey,
    state: remains ? stateOf(remains, policy) : 'absent',
    expiresAt: remains?.freshUntil,
    dependsOn: { keys: keys.filter((text) => text !== key.text), tags },
    invalidatedBy: keysAndTagsOf(remains?.destroyed ?? []),
    ...remarks,
    ...(owner?.note && { notes: [owner.note, ...(remarks?.notes ?? [])] }),
  }
}

/** Keeps what a load has said of itself for `explain`, and writes it to the debug log. */
export function keepRemarks({ remarks, events }: EngineState, key: Key, load: Dependencies): void {
  const { whyNotStored: notStored, notes, ownTags, policy } = load
  if (ownTags) events.log?.('depend %s %j: tags %j', policy.source.label, key.text, [...new Set(ownTags)])
  if (notStored === undefined && !notes) {
    if (!remarks.isEmpty) remarks.delete(slotOf(key))
    return
  }
  remarks.set(slotOf(key), { ...(notStored !== undefined && { notStored }), ...(notes && { notes: [...notes] }) })
  for (const note of notes ?? []) events.log?.('note %s %j: %j', policy.source.label, key.text, note)
  if (notStored !== undefined) events.log?.('not stored %s %j: %j', policy.source.label, key.text, notStored)
}

function stateOf({ snapshot, freshUntil, destroyed }: Remains, policy: Policy): Explanation['state'] {
  const age = Date.now() - freshUntil
  if (destroyed.length) return 'invalidated'
  if (!snapshot || age >= staleTimeOf(policy)) return 'expired'
  return age < 0 ? 'fresh' : 'stale'
}

/** Whether the call could take the result, as far as that does not hang on time or tokens. */
function fits({ snapshot, discovered }: Remains, policy: Policy, { key, lateTags }: Item): boolean {
  if (!snapshot) return true
  const value = decodeFor(policy, snapshot)
  if (value === NOTHING) return false
  return !lateTags || hasLateTags({ key, discovered: new TokenList([...discovered]) }, value, lateTags, policy)
}
