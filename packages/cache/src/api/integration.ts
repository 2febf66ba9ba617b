import { type Duration, parseDuration, type WrapError } from '@wrap/core'
import { basisOf, NONE } from '../engine/basis.js'
import type { Hold, HoldOptions } from '../engine/context/changes.js'
import type { Engine } from '../engine/serve/engine.js'
import { ALL, type Key, tagName } from '../keys/key.js'
import { plainText } from '../keys/key-text.js'
import { Snapshot } from '../values/snapshot.js'
import type { Cache } from './cache.js'
import { checkCache } from './find-cache.js'

/** For code that keeps a cache in step with a source of data, as `@wrap/pg` does. */
export interface Integration {
  /**
   * Reads records: texts that all processes on the cache's store share. They are no entries, so no invalidation, `version`,
   * `keySpecifier` or statistic concerns them. The store may lose one at any time. Rejects if it fails.
   */
  read(names: readonly string[]): Promise<readonly (string | undefined)[]>
  /** Reads one, but a local tier may answer from a copy until the tag of the same name is invalidated. */
  readCopy(name: string): Promise<string | undefined>
  /** Of overlapping writes, one stands. Rejects if the store fails. Without a store nothing is swept, so reuse names. */
  write(name: string, text: string, ttl: Duration): Promise<void>
  /** Keeps this process from serving the results that depend on any of these tags, until the hold is lifted. */
  hold(tags: readonly string[], options?: HoldOptions): Hold
  /** `doNotStore` for every load that is running on the cache, where it is unknown which of them is concerned. */
  doNotStoreAny(reason: string): void
  /** Emits the cache's `'error'` event. */
  report(error: WrapError): void
  /** Has the cache's `close` run this first, while the store still works. It gives a function that undoes that. */
  beforeClose(close: () => Promise<void>): () => void
}

/** @param label Names the integration in errors. */
export function integrate(cache: Cache, label: string): Integration {
  const { engine } = checkCache(cache, 'integrate: the cache')
  const source = { label }
  const nameOf = (name: string): string => plainText(name, "a record's name")
  return {
    read: async (names) => engine.store.readRecords(names.map(nameOf)),
    readCopy: async (name) => readCopy(engine, nameOf(name)),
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
    beforeClose(close) {
      engine.closers.add(close)
      return () => void engine.closers.delete(close)
    },
  }
}

async function readCopy({ store, settings }: Engine, name: string): Promise<string | undefined> {
  const key: Key = { text: name, variant: 'record', tags: NONE }
  // A tier with no lease would have to ask Redis all the same.
  const shelf = store.nearby && !store.isInProcess ? store.shelf : undefined
  const copy = await shelf?.find(key)
  if (copy) return copy.snapshot.data as string
  const basis = basisOf([ALL, tagName(name)], undefined, shelf?.position())
  const [text] = await store.readRecords([name])
  if (text !== undefined)
    shelf?.keep({ key, snapshot: new Snapshot('json', text, settings.classes), freshUntil: Infinity, basis })
  return text
}
