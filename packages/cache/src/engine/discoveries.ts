import { WrapError, warn } from '@wrap/core'
import { type Invalidation, type Key, tokensOfInvalidation, tokensOfKey } from '../keys/key.js'
import type { Claim, MaybePromise } from './backend.js'
import { type Basis, namesBeyond, type Tokens } from './basis.js'
import type { Captured } from './capture.js'
import type { Dependencies } from './dependencies.js'
import type { Lookup } from './lookup.js'

/** What a load turns out to depend on once its method has settled, and so what each of its keys stands under. */
export class Discoveries {
  /** For each key, the names of the tags in its value. Absent if they cannot be made, or are too many. */
  readonly #lateNames: (readonly string[] | undefined)[]
  /** Those of the cached calls that the method did not wait for. */
  readonly #unfinished: readonly string[]
  #lateTokens: Map<string, unknown> | undefined

  /** @param captured Absent if the method threw. */
  constructor(
    private readonly claim: Claim,
    private readonly dependencies: Dependencies,
    lookups: readonly Lookup[],
    captured: readonly Captured[] | undefined,
  ) {
    const calls = dependencies.unfinished?.size ? [...dependencies.unfinished].flat() : []
    this.#unfinished = calls.flatMap(({ key }) => tokensOfKey(key))
    // Only a result that has been copied is known to hold no promise of such a call.
    if (calls.length && captured?.some(({ snapshot }) => !snapshot || snapshot.form === 'raw'))
      dependencies.isSound = false
    this.#lateNames = lookups.map((lookup, place) => this.#lateNamesOf(lookup, captured?.[place]))
  }

  /** Gets the tokens that are still lacking. Gives nothing if there is no need to wait. */
  confirm(): MaybePromise<void> {
    const { claim, dependencies } = this
    // The result cannot be built on an unfinished call, so that needs no journal.
    if (this.#unfinished.length && !this.#lateNames.includes(undefined))
      dependencies.obtain([...new Set(this.#unfinished)])
    const hasLate = this.#lateNames.some((names) => names?.length)
    const names = hasLate ? [...new Set(this.#lateNames.flatMap((each) => each ?? []))] : undefined
    const tokens = names && claim.confirm(names)
    const keep = (confirmed: Tokens | undefined): void => {
      this.#lateTokens = names && new Map(names.map((name, place) => [name, confirmed?.[place]]))
    }
    if (!(tokens instanceof Promise) && !claim.pending && !dependencies.obtaining) return keep(tokens)
    return Promise.all([tokens, claim.pending, ...(dependencies.obtaining ?? [])]).then(([all]) => keep(all))
  }

  /** For one key, whether or not their tokens could be had. */
  namesAt(place: number): readonly string[] {
    const { tokens } = this.dependencies
    const late = this.#lateNames[place] ?? []
    return tokens.size ? tokens.names().concat(late) : late
  }

  /** Gives nothing unless the backend can vouch for all that the key's value rests on. */
  basisAt(place: number, key: Key): Basis | undefined {
    const { tokens: inherited, isSound } = this.dependencies
    const tokens = this.claim.tokens[place]
    const lateNames = this.#lateNames[place]
    if (!tokens || !lateNames || !isSound) return undefined
    // Two tokens for one name mean that it was invalidated in between.
    const differs = (name: string, index: number): boolean => (inherited.get(name) ?? tokens[index]) !== tokens[index]
    if (inherited.size && tokensOfKey(key).some(differs)) return undefined

    const discovered = lateNames.length ? inherited.carryOn() : inherited
    for (const name of lateNames) {
      const token = this.#lateTokens?.get(name)
      if (token === undefined || !discovered.add(name, token)) return undefined
    }
    return { key, tokens, discovered }
  }

  /** An entry is spared only from what its method was known to invalidate, of what it was known to depend on. */
  warnIfUndoneBy(invalidation: Invalidation, spared: ReadonlySet<string> | undefined): void {
    const { keys, policy } = this.dependencies
    const exposed = new Set([...tokensOfKey(keys[0] as Key).filter((name) => !spared?.has(name)), ...this.namesAt(0)])
    if (!tokensOfInvalidation(invalidation).some((name) => exposed.has(name))) return
    const problem = new WrapError(
      'SELF_INVALIDATED',
      'the method invalidates what its own result depends on. If a cached call brings that in, set inherit: false. If return does, name it from the arguments instead.',
    )
    warn(policy.source, problem, 'The result will not be served, so each call runs the method.')
  }

  #lateNamesOf({ key, item: { lateTags } }: Lookup, captured: Captured | undefined): readonly string[] | undefined {
    const { dependencies } = this
    try {
      const late = captured && lateTags ? namesBeyond(key, lateTags(captured.result)) : []
      dependencies.checkCount(key, this.#unfinished.length ? late.concat(this.#unfinished) : late)
      return late
    } catch (problem) {
      warn(dependencies.policy.source, problem, 'The result was not stored.')
      return undefined
    }
  }
}
