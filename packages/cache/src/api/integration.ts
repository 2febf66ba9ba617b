import { type Duration, parseDuration, type WrapError } from '@wrap/core'
import type { Hold, HoldOptions } from '../engine/context/changes.js'
import { currentFrame, type Frame } from '../engine/context/frames.js'
import { noteCacheUse } from '../engine/context/hidden-inputs.js'
import { plainText } from '../keys/key-text.js'
import { processWide } from '../process-wide.js'
import { ownCopy } from '../values/own-copy.js'
import type { Cache } from './cache.js'
import { checkCache } from './find-cache.js'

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
        const texts = (Array.isArray(tags) ? tags : [tags]).map((tag) => ownCopy(plainText(tag, 'dependOn: a tag')))
        const asking = dependencies.addTags(texts)
        if (asking) await asking
      } catch (problem) {
        dependencies.refuse(problem)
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

/** For code that keeps a cache in step with a source of data, as `@wrap/pg` does. */
export interface Integration {
  /**
   * Reads records: texts that all processes on the cache's store share. They are no entries, so no invalidation, `version`,
   * `keySpecifier` or statistic concerns them. The store may lose one at any time. Rejects if it fails.
   */
  read(names: readonly string[]): Promise<readonly (string | undefined)[]>
  /** Of overlapping writes, one stands. Rejects if the store fails. Without a store nothing is swept, so reuse names. */
  write(name: string, text: string, ttl: Duration): Promise<void>
  /** Keeps this process from serving the results that depend on any of these tags, until the hold is lifted. */
  hold(tags: readonly string[], options?: HoldOptions): Hold
  /** `doNotStore` for every load that is running on the cache, where it is unknown which of them is concerned. */
  doNotStoreAny(reason: string): void
  /** Emits the cache's `'error'` event. */
  report(error: WrapError): void
}

/** @param label Names the integration in errors. */
export function integrate(cache: Cache, label: string): Integration {
  const { engine } = checkCache(cache, 'integrate: the cache')
  const source = { label }
  const nameOf = (name: string): string => plainText(name, "a record's name")
  return {
    read: async (names) => engine.store.readRecords(names.map(nameOf)),
    write: async (name, text, ttl) =>
      engine.store.writeRecord(nameOf(name), `${text}`, Math.ceil(parseDuration(ttl, 'write: ttl')) || 1),
    hold(tags, options = {}) {
      const hold = engine.holds.place(options)
      hold.add(tags)
      return hold
    },
    doNotStoreAny(reason) {
      engine.lastDoubt = { reason: String(reason) }
    },
    report: (error) => engine.events.failed(error, source),
  }
}
