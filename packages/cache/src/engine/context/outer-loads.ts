import { WrapError, warn } from '@wrap/core'
import { type Key, NO_KEY } from '../../keys/key.js'
import { placeOf } from '../../values/refusal.js'
import type { Basis } from '../basis.js'
import type { Source } from '../policy.js'
import type { Dependencies, Freshness } from './dependencies.js'
import { currentFrame, mayBeInLoad, unfollowedFrames } from './frames.js'
import { noteCacheUse } from './hidden-inputs.js'

/** The loads whose results will be built on one call: the nearest around it, or in a browser any that may be. */
export class OuterLoads {
  private constructor(private readonly loads: readonly Dependencies[]) {}

  /**
   * For a call that starts now. A load with `inherit: false` keeps its calls from the loads around it too. One on another
   * cache would not hear of the call's invalidation, and so is not stored.
   */
  static around(cache: object | undefined): OuterLoads | undefined {
    noteCacheUse()
    if (!mayBeInLoad()) return undefined
    const nearest = currentFrame()
    // Too many dependencies cost only a miss.
    const ofCache: Dependencies[] = []
    for (const { dependencies: load } of nearest ? [nearest] : unfollowedFrames()) {
      if (!load?.isOpen || !load.policy.inherit) continue
      if (load.cache === cache) ofCache.push(load)
      else if (nearest && cache) load.refuse(ofAnotherCache())
      else load.isSound = false
    }
    return ofCache.length ? new OuterLoads(ofCache) : undefined
  }

  /** How long their entries will be kept. */
  get lifetime(): number {
    let longest = 0
    for (const { claimRequest: of } of this.loads)
      if (of) longest = Math.max(longest, of.lifetime + of.loadTime, of.enclosingLifetime)
    return longest
  }

  /** @param basis Absent when nothing can vouch for the call's result. */
  inherit(basis: Basis | undefined, freshness?: Freshness): void {
    for (const load of this.loads) if (load.isOpen) load.inherit(basis, freshness)
  }

  /**
   * What a call that runs alone has to claim: not the key or tags that its outer load has had from the start. So a put
   * can read its own entry, without depending on what it is about to invalidate.
   */
  beyondTheirOwn(key: Key): Key {
    const [outer, ...others] = this.loads.flatMap(({ claimRequest }) => claimRequest?.misses.slice(0, 2) ?? [])
    if (others.length || outer?.key.text !== key.text) return key
    const known = new Set(outer.key.tags)
    return { text: NO_KEY, variant: 'skipped', tags: key.tags.filter((tag) => !known.has(tag)) }
  }

  /** Lets a load that ends before the call does know of it all the same. Returns a function to call at the call's end. */
  noteUnfinished(items: readonly { readonly key: Key }[]): () => void {
    for (const load of this.loads) {
      load.unfinished = (load.unfinished ?? new Set()).add(items)
      load.hasAny = true
    }
    return () => {
      for (const load of this.loads) load.unfinished?.delete(items)
    }
  }
}

function ofAnotherCache(): WrapError {
  return new WrapError(
    'HIDDEN_DEPENDENCY',
    'it made a call on another cache, whose invalidations would not reach its entry. Use one cache, or set inherit: false and give both the same tags.',
  )
}

/** A call that cannot be keyed has no basis to hand on, so nothing that is built on it can be stored. */
export function reportUnkeyed(source: Source, problem: unknown, outerLoads: OuterLoads | undefined): void {
  outerLoads?.inherit(undefined)
  const more = outerLoads ? ', and the cached call that made it was not stored' : ''
  warn(source, problem, `The call ran uncached${more}.${placeOf(problem)}`)
}
