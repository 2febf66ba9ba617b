import type { EngineState, Remarks } from '../engine/load/state.js'
import type { Policy } from '../engine/policy.js'
import type { Item, Request } from '../engine/request/request.js'
import { decodeFor, hasLateTags, NOTHING } from '../engine/request/take.js'
import type { Remains } from '../engine/store.js'
import { type KeysAndTags, keysAndTagsOf, namesOfKey, slotOf } from '../keys/key.js'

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
  const { storeKey, remains: found } = await engine.store.inspect(key)
  const remains = found && fits(found, policy, item) ? found : undefined
  const { keys, tags } = keysAndTagsOf(remains?.names ?? namesOfKey(key))
  const remarks = engine.remarks.get(slotOf(key))
  return {
    key: key.text,
    storeKey,
    state: remains ? stateOf(remains, policy) : 'absent',
    expiresAt: remains?.freshUntil,
    dependsOn: { keys: keys.filter((text) => text !== key.text), tags },
    invalidatedBy: keysAndTagsOf(remains?.invalidated ?? []),
    ...remarks,
    ...(owner?.note && { notes: [owner.note, ...(remarks?.notes ?? [])] }),
  }
}

function stateOf({ snapshot, freshUntil, invalidated }: Remains, policy: Policy): Explanation['state'] {
  const age = Date.now() - freshUntil
  if (invalidated.length) return 'invalidated'
  if (!snapshot || age >= policy.staleTime) return 'expired'
  return age < 0 ? 'fresh' : 'stale'
}

/** Whether the call could take the result, as far as that does not hang on time or invalidations. */
function fits({ snapshot, names }: Remains, policy: Policy, { key, lateTags }: Item): boolean {
  if (!snapshot) return true
  const value = decodeFor(policy, snapshot)
  if (value === NOTHING) return false
  return !lateTags || hasLateTags(names, key, value, lateTags, policy)
}
