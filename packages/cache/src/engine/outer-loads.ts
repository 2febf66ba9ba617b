import { warn } from '@wrap/core'
import { type Key, NO_KEY } from '../keys/key.js'
import { placeOf } from '../values/refusal.js'
import type { Basis } from './basis.js'
import type { Dependencies } from './dependencies.js'
import { currentFrame, type Frame, findFrame, mayBeInLoad, unfollowedFrames } from './frames.js'
import type { Source } from './policy.js'

/** The loads whose results will be built on one call: the nearest around it, or in a browser any that may be. */
export class OuterLoads {
  private constructor(private readonly loads: readonly Dependencies[]) {}

  /** For a call on a cache that starts now. A load with `inherit: false` keeps its calls from the loads around it too. */
  static around(cache: object): OuterLoads | undefined {
    if (!mayBeInLoad()) return undefined
    const isOfCache = ({ dependencies }: Frame): boolean => dependencies?.cache === cache
    const nearest = findFrame(currentFrame(), isOfCache)
    // Too many dependencies cost only a miss.
    const frames = nearest ? [nearest] : [...unfollowedFrames()].filter(isOfCache)
    const heirs = frames.filter(isHeir).map(({ dependencies }) => dependencies as Dependencies)
    return heirs.length ? new OuterLoads(heirs) : undefined
  }

  /** How long they will need the call's tokens. */
  get lifetime(): number {
    return this.loads.reduce((longest, { lifetime }) => Math.max(longest, lifetime), 0)
  }

  /** @param basis Absent when nothing can vouch for the call's result. */
  inherit(basis: Basis | undefined): void {
    for (const load of this.loads) if (load.isOpen) load.inherit(basis)
  }

  /**
   * What a call that runs alone has to claim: not the key or tags that its outer load has had from the start. So a put
   * can read its own entry, without depending on the tokens that it is about to replace.
   */
  beyondTheirOwn(key: Key): Key {
    const [outer, ...others] = this.loads.flatMap(({ keys }) => keys.slice(0, 2))
    if (others.length || outer?.text !== key.text) return key
    const known = new Set(outer.tags)
    return { text: NO_KEY, variant: 'skipped', tags: key.tags.filter((tag) => !known.has(tag)) }
  }

  /** Lets a load that ends before the call does know of it all the same. Returns a function to call at the call's end. */
  noteUnfinished(items: readonly { readonly key: Key }[]): () => void {
    for (const load of this.loads) load.unfinished = (load.unfinished ?? new Set()).add(items)
    return () => {
      for (const load of this.loads) load.unfinished?.delete(items)
    }
  }
}

function isHeir({ dependencies }: Frame): boolean {
  return !!dependencies?.isOpen && dependencies.policy.inherit
}

/** A call that cannot be keyed has no tokens to hand on, so nothing that is built on it can be stored. */
export function reportUnkeyed(source: Source, problem: unknown, outerLoads: OuterLoads | undefined): void {
  outerLoads?.inherit(undefined)
  const more = outerLoads ? ', and the cached call that made it was not stored' : ''
  warn(source, problem, `The call ran uncached${more}.${placeOf(problem)}`)
}
