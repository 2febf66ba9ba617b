import { ForgetfulMap } from '../keys/forgetful-map.js'
import { type Key, slotOf } from '../keys/key.js'
import type { Captured } from './capture.js'
import type { Policy } from './policy.js'

/** Who can have a load's result: `this process` if it can be copied, and `all` if it is stored too. */
export type SharedWith = 'its caller' | 'this process' | 'all'

const MOST_WEIGHT = 200_000
/** If a method's first so many results could not be copied, its other keys are expected to be no better. */
const ENOUGH_TO_JUDGE = 2

/** Who could have the results of recent loads, so that nobody waits for one that will leave them nothing. */
export class SharingHistory {
  readonly #bySlot = new ForgetfulMap<SharedWith>(MOST_WEIGHT)
  /** How many results each method has had that could not be copied. It stops counting at one that could. */
  readonly #uncopied = new WeakMap<Policy, number | 'one could'>()

  note(key: Key, policy: Policy, { snapshot, lifetime }: Captured): void {
    const count = this.#uncopied.get(policy) ?? 0
    if (count !== 'one could') this.#uncopied.set(policy, snapshot ? 'one could' : count + 1)
    if (!snapshot || !lifetime) this.#bySlot.set(slotOf(key), snapshot ? 'this process' : 'its caller')
    else if (!this.#bySlot.isEmpty) this.#bySlot.delete(slotOf(key))
  }

  expectedOf(key: Key, policy: Policy): SharedWith {
    if (this.#bySlot.isEmpty) return 'all'
    const count = this.#uncopied.get(policy)
    const isHopeless = typeof count === 'number' && count >= ENOUGH_TO_JUDGE
    return this.#bySlot.get(slotOf(key)) ?? (isHopeless ? 'its caller' : 'all')
  }
}
