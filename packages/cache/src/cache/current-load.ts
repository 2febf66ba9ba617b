import { warn } from '@wrap/core'
import { currentFrame, type Frame } from '../engine/frames.js'
import { noteCacheUse } from '../engine/memo-runs.js'
import { type Key, tagToken } from '../keys/key.js'
import { plainText } from '../keys/key-text.js'
import { processWide } from '../process-wide.js'
import { ownCopy } from '../values/own-copy.js'
import type { Cache } from './cache.js'

/** The run of a cached method, for code that knows what it reads. */
export interface CurrentLoad {
  /** The cache that it runs for. */
  readonly cache: Cache
  /** Whether the method has a `ttl` of its own, and a finite one. A result that changes with time alone needs that. */
  readonly hasTtl: boolean
  /**
   * Gives the entry more tags. Await it before reading the data: it is reached by any invalidation that begins
   * afterwards. It never rejects. If the store fails, the result is not stored.
   *
   * @example await currentLoad()?.dependOn(['user-7'])
   */
  dependOn(tags: string | number | readonly (string | number)[]): Promise<void>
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
  if (frame && !handles.has(frame)) handles.set(frame, handleOf(frame))
  return frame && handles.get(frame)
}

/** Once the method has ended, or in a check by `verify`, nothing that it does has any effect. */
function handleOf(frame: Frame): CurrentLoad {
  return {
    cache: frame.dependencies?.cache as unknown as Cache,
    hasTtl: (frame.dependencies?.policy.ttl ?? Infinity) !== Infinity,
    async dependOn(tags) {
      const { dependencies } = frame
      if (!dependencies?.isOpen) return
      try {
        const texts = [...new Set([tags].flat().map((tag) => plainText(tag, 'dependOn: a tag')))]
        const names = texts.map((text) => tagToken(ownCopy(text)))
        dependencies.checkCount(dependencies.keys[0] as Key, names)
        dependencies.ownTags ??= []
        dependencies.ownTags.push(...texts)
        await dependencies.obtain(names)
      } catch (problem) {
        dependencies.isSound = false
        warn(dependencies.policy.source, problem, 'The result was not stored.')
      }
    },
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
