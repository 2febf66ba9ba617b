import { currentFrame, type Frame } from '../engine/context/frames.js'
import { noteCacheUse } from '../engine/context/hidden-inputs.js'
import { type Dependent, type LoadSnapshot, Work } from '../engine/load/work.js'
import { isSpecifiedBy } from '../keys/key-text.js'
import { getOrInsert } from '../keys/maps.js'
import { processWide } from '../process-wide.js'
import type { Cache } from './cache.js'
import type { CacheObject } from './cache-object.js'

/** The run of a cached method, for code that knows what it reads. */
export interface CurrentLoad extends Dependent {
  /** The cache that it runs for. */
  readonly cache: Cache
  /** Whether the method has a `ttl` of its own, and a finite one. A result that changes with time alone needs that. */
  readonly hasTtl: boolean
  /** Whether the cache's `keySpecifier` gave this text for the call, alone or within a list or an object. */
  isFor(text: string): boolean
  /** For reads that may all show the data as it is now, however late they are made. Await it before the first. */
  beginSnapshot(): Promise<LoadSnapshot>
  /**
   * Keeps this result, and those of the loads around it, from being stored or given to any other call.
   *
   * @param reason Shows in `explain` and the debug log.
   */
  doNotStore(reason: string): void
  /** Adds a remark to what `explain` and the debug log show of this load. */
  note(text: string): void
}

const MOST_NOTES = 20

const handles = /* @__PURE__ */ processWide('current loads', () => new WeakMap<Frame, CurrentLoad>())

/** The innermost load that the running code is part of, on any cache. Outside the run of a cached method there is none. */
export function currentLoad(): CurrentLoad | undefined {
  noteCacheUse()
  const frame = currentFrame()
  return frame && getOrInsert(handles, frame, handleOf)
}

/** Once the method has ended, or in a check by `verify`, nothing that it does has any effect. */
function handleOf(frame: Frame): CurrentLoad {
  const cache = frame.dependencies?.cache as CacheObject
  const variant = frame.dependencies?.claimRequest?.misses[0]?.key.variant
  const work = new Work(cache.engine, frame)
  return {
    cache,
    hasTtl: (frame.dependencies?.policy.ttl ?? Infinity) !== Infinity,
    isFor: (text) => variant === undefined || isSpecifiedBy(variant, text),
    dependOn: (tags) => work.dependOn(tags),
    reuse: (name, run) => work.reuse(name, run),
    beginSnapshot: () => work.beginSnapshot(),
    doNotStore(reason) {
      for (let each = frame.dependencies && frame; each; each = each.outer)
        if (each.dependencies) each.dependencies.whyNotStored ??= String(reason ?? 'no reason was given')
    },
    note(text) {
      const { dependencies } = frame
      if (!dependencies) return
      dependencies.notes ??= new Set()
      if (dependencies.notes.size < MOST_NOTES) dependencies.notes.add(String(text))
    },
  }
}
